-- The root's index × the region's differential × its calendar, each the mean of the window's years.
-- The engine solves the index where a total is stated.
with rates as (
    select
        scenario, region, is_root, base_year, year, sex, origin, age,
        {{ cohort_rate('emigration') }} as rate
    from ({{ recent_history('emigration', 'calendar', 'emigration_window') }})
    group by all
),

indices as (
    select scenario, region, is_root, base_year, year, sex, origin, fsum(rate) as regional_index
    from rates
    group by all
),

of_root as (
    select scenario, year, sex, origin, regional_index as root_index
    from indices
    where is_root
),

levels as (
    select
        scenario, region, base_year, sex, origin,
        favg(root_index) as mean_index,
        coalesce(favg(regional_index / nullif(root_index, 0)), 0) as differential
    from indices
    inner join of_root using (scenario, year, sex, origin)
    group by all
)

select
    scenario, region, base_year as year, sex, origin, age,
    mean_index * differential * calendar as rate
from ({{ mean_calendar('rates', 'rate', 'emigration') }})
inner join levels using (scenario, region, sex, origin)
