-- The latest survey that each projection sees, repeated over its years.
select
    scenario, headship_method, area, origin, age_from, age_to, rate as last_rate, coverage,
    surveyed.year as survey_year,
    unnest(generate_series(0, years))::integer as years_ahead,
    base_year
from (
    select * from {{ ref('cohortes', 'surveyed_headship') }}
    qualify year = max(year) over (partition by scenario)
) as surveyed
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
