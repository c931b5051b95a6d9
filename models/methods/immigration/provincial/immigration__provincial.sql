-- The window's mean arrivals of each sex and origin, shared by the regions' mean yearly shares, and
-- then by each region's mean ages, smoothed so as to spare the peak at retirement.
{% set series = ['scenario', 'region', 'sex', 'origin'] %}

with recent as (
    {{ recent_history('immigration', 'provincial', 'immigration_window') }}
),

totals as (
    select scenario, region, is_root, base_year, year, sex, origin, fsum(immigration) as arrivals
    from recent
    group by all
),

shares as (
    select
        *,
        sum(arrivals) over (partition by scenario, is_root, year, sex, origin) as national,
        arrivals / nullif(national, 0) as share
    from totals
),

levels as (
    select
        {{ series | join(', ') }}, base_year,
        coalesce(favg(national) * favg(share), 0) as arrivals
    from shares
    group by all
)

select scenario, region, base_year as year, sex, origin, age, arrivals * calendar as immigrants
from ({{ mean_calendar('recent', 'immigration', 'immigration', 'retirement') }})
inner join levels using ({{ series | join(', ') }})
