-- In a survey's year each of its areas has its heads: in the past, and where a projection starts.
with surveyed as (
    select year, region, fsum(heads) as heads
    from {{ ref('stg_headship') }}
    where not is_wider
    group by all
)

select *
from {{ ref('housing_demand') }}
inner join surveyed using (year, region)
inner join {{ ref('household_scenarios') }} using (scenario)
where
    (scenario = 'observed' or (year = base_year and headship_method <> 'propensity'))
    and mean_household_size > 0
    and (scenario, year) not in (
        select (scenario, year) from {{ ref('stg_assumptions') }}
        where component = 'headship' and year is not null
    )
    and {{ differs('households', 'heads') }}
