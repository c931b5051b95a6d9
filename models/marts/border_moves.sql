-- All the moves of a parent region's people, less those that stay inside it.
{% set leavers = 'scenario, year, from_region, sex, origin, age_from, age_to' %}

with destinations as (
    select {{ leavers }}, to_region, moves as weight
    from {{ ref('cohortes', 'observed_moves') }}
    union all
    select {{ leavers }}, to_region, share as weight
    from {{ ref('cohortes', 'assumed_destinations') }}
    inner join (
        select distinct scenario, year from {{ ref('cohortes', 'all_moves') }}
    ) using (scenario)
),

parents as (
    select pool, holder
    from {{ ref('cohortes', 'pool_holders') }}
    where holder_level > 0 and not (is_finest and holder = pool)
),

staying as (
    select
        scenario, year, from_region as pool, leaving.holder, sex as class_sex,
        origin as class_origin, age_from, age_to,
        {{ rate('if(entering.holder is null, 0, weight)', 'weight') }} as share
    from destinations
    inner join parents as leaving on from_region = leaving.pool
    left join parents as entering
        on to_region = entering.pool and leaving.holder = entering.holder
    group by all
),

inner_moves as (
    select scenario, holder as region, year, sex, origin, age, fsum(moves_out * share) as within
    from {{ ref('cohortes', 'cells') }}
    inner join {{ ref('cohortes', 'move_pools') }} using (region)
    inner join staying using (scenario, year, pool)
    where
        not is_national and population_end is not null and age between age_from and age_to
        and class_sex in (sex, 'all') and class_origin in (origin, 'all')
    group by all
)

select
    scenario, region, year, sex, age, year - age as birth_year,
    fsum(greatest(moves_in - coalesce(within, 0), 0)) as moves_in,
    fsum(greatest(moves_out - coalesce(within, 0), 0)) as moves_out
from {{ ref('cohortes', 'counts') }}
left join inner_moves using (scenario, region, year, sex, origin, age)
where exposure is not null and region in (select holder from parents)
group by all
