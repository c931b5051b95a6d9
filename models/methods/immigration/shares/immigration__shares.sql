-- Each origin's mean arrivals, shared by sex, then by age, then by region, as the mean of the
-- window's yearly shares. A stated total replaces the level and keeps the shares.
{% set cell = 'scenario, sex, origin, age' %}

with recent as (
    {{ recent_history('immigration', 'shares', 'immigration_window') }}
),

of_root as (
    select * from recent
    where is_root
),

by_sex as (
    select scenario, year, sex, origin, fsum(immigration) as arrivals
    from of_root
    group by all
),

sex_shares as (
    select
        *,
        sum(arrivals) over (partition by scenario, year, origin) as total,
        arrivals / nullif(total, 0) as sex_share
    from by_sex
),

levels as (
    select scenario, sex, origin, coalesce(favg(total) * favg(sex_share), 0) as arrivals
    from sex_shares
    group by all
),

nation as (
    select {{ cell }}, arrivals * calendar as national_arrivals
    from ({{ mean_calendar('of_root', 'immigration', 'immigration') }})
    inner join levels using (scenario, sex, origin)
),

smoothed as (
    {{ smoothed_calendars(
        'recent', ['immigration'], ['scenario', 'is_root', 'region', 'year', 'sex', 'origin'],
        sparing='immigration'
    ) }}
),

yearly_shares as (
    -- The root is alone in its group, so its share is 1.
    select
        *,
        coalesce(immigration_total * immigration, 0) as smoothed_arrivals,
        {{ share_of('smoothed_arrivals', [cell, 'year', 'is_root']) }} as share
    from smoothed
)

select
    scenario, region, base_year as year, sex, origin, age,
    national_arrivals * coalesce(favg(share), 0) as immigrants
from yearly_shares
inner join nation using ({{ cell }})
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
group by {{ cell }}, region, base_year, national_arrivals
