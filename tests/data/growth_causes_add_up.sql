-- The causes add up to the growth since the base year, and moves change nothing in the root.
with growth as (
    select
        scenario, region, year, population,
        population - first_value(population) over (partition by scenario, region order by year)
            as growth
    from {{ ref('cohortes', 'indicators') }}
    where scenario <> 'observed'
)

select *
from growth
left join {{ ref('cohortes', 'growth_causes') }} using (scenario, region, year)
where
    {{ differs(
        'population - growth + momentum + fertility + mortality + external_migration'
        ~ ' + internal_migration', 'population'
    ) }}
    or internal_migration <> 0
    and region in (select region from {{ ref('cohortes', 'stg_build') }})
