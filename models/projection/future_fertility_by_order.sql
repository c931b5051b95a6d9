-- Projected rates at ages 15 to 49, for all births (order 0) and by order: as the method trends
-- the orders if it does, and otherwise by their last observed shares.
with totals as (
    select
        scenario, region, year, {{ clipped('fertility_rates.age', 15, 49) }} as age,
        fsum(rate) as total
    from {{ ref('cohortes', 'age_specific_fertility') }} as fertility_rates
    where scenario <> 'observed' and origin = 'all'
    group by all
),

trended as (
    select scenario, region, year, age, birth_order, fsum(rate) as weight
    from {{ method_step('order_trends') }}
    where birth_order > 0
    group by all
),

trended_shares as (
    select
        * exclude (weight),
        {{ share_of('weight', ['scenario', 'region', 'year', 'age']) }} as trended_share
    from trended
),

last_shares as (
    select region, age, birth_order, share
    from {{ ref('cohortes', 'birth_order_shares') }}
    inner join {{ ref('cohortes', 'birth_order_areas') }} using (area)
    where year = (select base_year - 1 from {{ ref('cohortes', 'stg_build') }})
)

select scenario, region, year, age, 0 as birth_order, total as rate from totals
union all
select scenario, region, year, age, birth_order, total * coalesce(trended_share, share) as rate
from totals
inner join last_shares using (region, age)
left join trended_shares using (scenario, region, year, age, birth_order)
