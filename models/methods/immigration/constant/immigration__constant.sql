-- The window's mean arrivals.
with pooled as (
    select
        scenario, region, base_year as year, sex, origin, age,
        fsum(immigration) as events, count(*) as exposed
    from ({{ ordinary_history('immigration', ['constant', 'supplied'], 'immigration_window') }})
    group by all
)

select scenario, region, year, sex, origin, age, events / exposed as immigrants
from ({{ steadied_flow('pooled', 'immigration') }})
