-- The window's mean arrivals.
select scenario, region, base_year as year, sex, origin, age, favg(immigration) as immigrants
from ({{ recent_history('immigration', 'constant', 'immigration_window') }})
group by all
