-- The window's departures over its person-years.
select
    scenario, region, base_year as year, sex, origin, age,
    coalesce({{ cohort_rate('emigration') }}, 0) as rate
from ({{ recent_history('emigration', 'constant', 'emigration_window') }})
group by all
