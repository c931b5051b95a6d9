-- Everyone is placed in a household of some size, so persons by size add up to the population.
-- Only the method `propensity` carries the trends on beyond the base year.
{% set people = ['scenario', 'area', 'year', 'sex', 'age_from'] %}

with trended as (
    select
        {{ people | join(', ') }}, household_size,
        bound + (last_share - bound)
        * pace ** (if(headship_method = 'propensity', year, base_year) - survey_year) as trend
    from {{ ref('size_propensities') }}
    inner join (
        select scenario, unnest(generate_series(base_year, base_year + years))::integer as year
        from {{ ref('stg_scenarios') }}
    ) as years using (scenario)
    inner join {{ ref('stg_scenarios') }} using (scenario)
    where
        year <= base_year + regional_years
        or area = '' or area in (select region from {{ ref('stg_build') }})
),

propensities as (
    select *, {{ share_of('trend', people) }} as propensity
    from trended
),

surveyed as (
    select distinct scenario, survey_year as year, area, age_from, age_to
    from {{ ref('size_propensities') }}
),

areas as (
    {{ survey_area_of_regions('surveyed') }}
),

residents as (
    select
        scenario, is_national, region, area, cells.year, sex, age_from,
        greatest(fsum(in_households), 0) as people
    from {{ ref('household_residents') }} as cells
    inner join areas using (scenario, region)
    inner join surveyed using (scenario, area)
    where age between age_from and age_to
    group by all
)

select
    scenario, is_national, region, year, household_size,
    fsum(people * propensity / household_size) as households
from residents
inner join propensities using ({{ people | join(', ') }})
group by all
