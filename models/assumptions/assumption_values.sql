-- Each series in each year up to the last 1 January, with the weight that its start still has.
select
    scenario, parameter, component, measure, region, sex, origin, age_from, age_to, year,
    from_value + slope * (year - from_year) as value,
    if(is_start, (to_year - year) / (to_year - from_year), 0) as start_weight
from {{ ref('assumption_lines') }}
inner join (
    select scenario, unnest(generate_series(base_year, base_year + years))::integer as year
    from {{ ref('stg_scenarios') }}
) using (scenario)
where year >= from_year and year < coalesce(to_year, year + 1)
