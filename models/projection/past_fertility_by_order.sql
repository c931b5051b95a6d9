-- Observed rates at ages 15 to 49 for all births (order 0) and by order, with 15 more years before
-- each series begins: log trends of its first ten years, run backwards.
{% set series = ['region', 'age', 'birth_order'] %}

with totals as (
    select region, year, {{ clipped('fertility_rates.age', 15, 49) }} as age, fsum(rate) as total
    from {{ ref('cohortes', 'age_specific_fertility') }} as fertility_rates
    where scenario = 'observed' and origin = 'all'
    group by all
),

known as (
    select region, year, age, 0 as birth_order, total as rate from totals
    union all
    select region, year, age, birth_order, total * share as rate
    from totals
    inner join {{ ref('cohortes', 'birth_order_areas') }} using (region)
    inner join {{ ref('cohortes', 'birth_order_shares') }} using (area, year, age)
    where is_known
),

mirrored as (
    select
        region, age, birth_order, rate, -known.year as year,
        1 - min(known.year) over (partition by region, birth_order) as base_year,
        base_year + 14 as last_year
    from known
    where known.year < (select base_year from {{ ref('cohortes', 'stg_build') }})
    qualify -known.year >= base_year - 10
),

earlier as (
    select region, -trend.year as year, age, birth_order, greatest(rate, 0) as rate
    from ({{ log_trend('mirrored', ['rate'], series, free_from=10) }}) as trend
    qualify trend.year > min(trend.year) over (partition by region, birth_order)
),

together as (
    select *, false as is_estimated from known
    union all
    select *, true as is_estimated from earlier
)

select
    region, year, age, birth_order, is_estimated,
    -- The orders add up to all births, observed or estimated.
    if(
        birth_order = 0, rate,
        coalesce(
            rate * max(rate) filter (where birth_order = 0) over cells
            / nullif(sum(rate) filter (where birth_order > 0) over cells, 0),
            0
        )
    ) as rate
from together
window cells as (partition by region, year, age)
