-- Where households are not counted, a survey's areas together have its heads in its year: in the
-- past, and where a projection starts. So does each area of a census.
-- Without regions, the root's shares outside households keep the weights of their year.
{% set tolerance = 'if(bool_or(household_population < population), 1e-4, 1e-6)' %}

with surveyed as (
    select year, region, fsum(heads) as heads, bool_and(sample_size is null) as is_census
    from {{ ref('cohortes', 'stg_headship') }}
    where not is_wider
    group by all
)

select scenario, year, if(is_census, region, '') as area
from {{ ref('cohortes', 'housing_demand') }}
inner join surveyed using (year, region)
inner join {{ ref('cohortes', 'age_structure') }} using (scenario, region, year)
inner join {{ ref('cohortes', 'household_scenarios') }} using (scenario)
where
    (scenario = 'observed' or (year = base_year and headship_method <> 'propensity'))
    and mean_household_size > 0
    and scenario not in (select scenario from {{ ref('cohortes', 'household_levels') }})
    and (scenario, year) not in (
        select (scenario, year) from {{ ref('cohortes', 'stg_assumptions') }}
        where component in ('headship', 'derived') and year is not null
        union all
        select (scenario, year) from {{ ref('cohortes', 'stg_changes') }}
        where component in ('headship', 'derived')
    )
group by all
having {{ differs('fsum(households)', 'fsum(heads)', tolerance) }}
