-- The window's departures over its person-years.
select
    scenario, region, base_year as year, sex, origin, age,
    {{ cohort_rate('emigration') }} as rate
from ({{ recent_history('emigration', 'constant', 'emigration_window') }})
group by all
