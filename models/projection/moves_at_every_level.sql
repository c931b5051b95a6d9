-- Moves between the regions of each level. A finest region that lies higher stands for itself.
with levels as (
    select distinct holder_level as level from {{ ref('cohortes', 'pool_holders') }}
),

placed as (
    select pool as region, level, arg_max(holder, holder_level) as holder
    from {{ ref('cohortes', 'pool_holders') }}
    inner join levels on holder_level <= level
    group by all
)

select
    scenario, year, leaving.level, leaving.holder as from_region, entering.holder as to_region,
    fsum(moves) as moves
from {{ ref('cohortes', 'all_moves') }}
inner join placed as leaving on from_region = leaving.region
inner join placed as entering on to_region = entering.region and leaving.level = entering.level
group by all
