-- Each stated assumption in each year that it applies to.
{% set series = 'scenario, parameter, component, measure, region, sex, origin' %}

with years as (
    select
        scenario, base_year + regional_years as first_national_year,
        unnest(range(base_year, base_year + years))::integer as year
    from {{ ref('stg_scenarios') }}
),

on_lines as (
    select {{ series }}, year, from_value + slope * (year - from_year) as value
    from {{ ref('assumption_lines') }}
    inner join years using (scenario)
    where year >= from_year and year < coalesce(to_year, year + 1)
),

single_years as (
    select {{ series }}, year, value
    from {{ ref('stg_assumptions') }}
    where span = 'single_year'
),

together as (
    select *, false as is_single_year from on_lines
    union all
    select *, true as is_single_year from single_years
)

select together.*
from together
inner join years using (scenario, year)
where
    year < first_national_year
    or (component <> 'moves' and region in (select region from {{ ref('stg_build') }}))
