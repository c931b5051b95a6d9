-- A rate that rose over the window takes up its past growth again, a step at a time. One that did
-- not returns at a steady pace to its highest value.
{% set cell = 'scenario, area, origin, age_from' %}

with future as (
    select * from {{ ref('cohortes', 'last_headship') }}
    where headship_method = 'rising'
),

past as (
    select
        {{ cell }}, arg_min(rate, year) as first_rate, max(rate) as highest_rate,
        max(year) - min(year) as span
    from {{ ref('cohortes', 'surveyed_headship') }}
    inner join future using ({{ cell }})
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where years_ahead = 0 and year >= survey_year - headship_window
    group by all
),

yearly as (
    select
        {{ cell }}, years_ahead, last_rate,
        case
            when years_ahead = 0 or last_rate = 0 then 1
            when last_rate > first_rate and first_rate > 0
                then
                    1 + ((last_rate / first_rate) ** (1 / span) - 1)
                    * least(years_ahead / headship_ramp_years, 1)
            when years_ahead <= headship_recovery_years
                then (highest_rate / last_rate) ** (1 / headship_recovery_years)
            else 1
        end as growth
    from future
    inner join past using ({{ cell }})
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
)

select
    scenario, area, years_ahead, origin, age_from,
    least(last_rate * product(growth) over (partition by {{ cell }} order by years_ahead), 1)
        as rate
from yearly
