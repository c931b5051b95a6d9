-- Each region of the build, with itself and with every region above it, up to the build's root.
with inside as (
    select tree_holders.region, holder_level as root_level
    from {{ ref('cohortes', 'tree_holders') }} as tree_holders
    inner join {{ ref('cohortes', 'stg_build') }} as stg_build on holder = stg_build.region
)

select region, is_finest, holder, holder_level - root_level as holder_level
from {{ ref('cohortes', 'tree_holders') }}
inner join inside using (region)
where holder_level >= root_level
