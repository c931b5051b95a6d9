-- The window's moves to other regions over its person-years.
select
    scenario, region, base_year as year, sex, origin, age,
    {{ cohort_rate('moves_out') }} as rate
from ({{ recent_history('moves', 'constant', 'moves_window') }})
where not is_root
group by all
