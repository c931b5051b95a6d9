-- A log trend for each age and birth order: of every region's period rates, from the fitted line,
-- or of the root's cohort rates, from the last observed. Order 0 is all births together.
{% set series = ['scenario', 'method', 'region', 'origin', 'age', 'birth_order'] %}
{% set keys = series | join(', ') %}

with by_order as (
    select
        past.* replace (rate * coalesce(share, 1) as rate), fertility_trend_window,
        coalesce(shares.birth_order, 0) as birth_order,
        if(shares.birth_order > 1, later_order_time_index, fertility_time_index) as first_time
    from {{ ref('cohortes', 'fertility_history') }} as past
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    inner join {{ ref('cohortes', 'birth_order_areas') }} using (region)
    left join {{ ref('cohortes', 'birth_order_shares') }} as shares using (area, year, age)
    where method = 'age_trends' or (method = 'cohort_trends' and is_root)
),

paired as (
    -- A cohort passes through an age in two years, and is filed under the later.
    select
        * replace (
            if(method = 'cohort_trends', avg(rate) over (by_year rows 1 preceding), rate) as rate
        )
    from by_order
    window by_year as (partition by {{ keys }} order by year)
),

fitted as (
    select * from paired
    where year >= base_year - fertility_trend_window
),

last_observed as (
    select {{ keys }}, arg_max(rate, year) as last_rate, max(base_year) as base_year
    from fitted
    group by all
),

ahead as (
    -- One more year of cohorts, to end the last period.
    select * replace (last_year + 1 as last_year) from fitted
),

trends as (
    select
        {{ keys }}, year, base_year,
        {{ clipped("rate + if(method = 'cohort_trends', last_rate - rate_start, 0)", 0, 1) }}
            as trend
    from ({{ log_trend('ahead', ['rate'], series, 'first_time', free_from=5) }})
    inner join last_observed using ({{ keys }})
)

select
    {{ keys }}, year,
    if(method = 'cohort_trends', (trend + lead(trend) over by_year) / 2, trend) as rate
from trends
window by_year as (partition by {{ keys }} order by year)
qualify year >= base_year and lead(year) over by_year is not null
