-- The window's arrivals as constant rates on the populations of the zones that they come from.
{% set series = ['scenario', 'region', 'year', 'sex', 'origin'] %}

with pooled as (
    select
        scenario, region, is_root, base_year, last_year, sex, origin, age,
        favg(immigration) as arrivals
    from ({{ recent_history('immigration', 'world_zones', 'immigration_window') }})
    group by all
),

levels as (
    select
        scenario, coalesce(first_year_immigration / nullif(fsum(arrivals), 0), 1) as level
    from pooled
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where is_root
    group by scenario, first_year_immigration
),

yearly as (
    select
        *,
        unnest(generate_series(base_year, last_year))::integer as year
    from pooled
),

grown as (
    select
        scenario, region, year, sex, origin, age,
        arrivals * level * coalesce(growth, 1) as arrivals
    from yearly
    inner join levels using (scenario)
    left join {{ ref('cohortes', 'zone_growth') }} using (scenario, year, sex, age)
)

select
    scenario, region, year, sex, origin, age,
    coalesce(arrivals_total * arrivals, 0) as immigrants
from ({{ smoothed_calendars('grown', ['arrivals'], series, 'five', 'immigration') }})
