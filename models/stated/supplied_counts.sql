{{ config(materialized='view') }}
{% set cell = 'scenario, topic, file, region, sex, origin, age_from, age_to, kind' %}

with given as (
    select
        scenario, base_year, supplied.*, null::varchar as to_region,
        max(year) filter (where year <= base_year) over (partition by scenario) as year_before,
        min(year) filter (where year > base_year) over (partition by scenario) as year_after
    from {{ ref('cohortes', 'input_projections') }} as supplied
    inner join {{ ref('cohortes', 'stg_scenarios') }} on topic = projection
)

select * exclude (base_year, year_before, year_after) from given
where year >= base_year
union all by name
-- Rebasing needs the base year. A file that skips it is read on a straight line across it.
select
    {{ cell }}, base_year as year, min(line) as line,
    fsum(value * (1 - abs(given.year - base_year) / (year_after - year_before))) as value
from given
where year_before < base_year and given.year in (year_before, year_after)
group by {{ cell }}, base_year
having count(distinct given.year) = 2
