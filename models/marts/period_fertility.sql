{% set of_a_year = ['orders.birth_order', 'scenario, region, year'] %}

with periods as (
    select 'observed' as scenario, region, year, age, birth_order, rate
    from {{ ref('cohortes', 'past_fertility_by_order') }}
    where not is_estimated
    union all by name
    select * from {{ ref('cohortes', 'future_fertility_by_order') }}
),

orders as (
    select
        scenario, region, year, birth_order,
        fsum(rate) as total_fertility,
        {{ mean_age('rate') }} as mean_age
    from periods
    group by all
)

select
    scenario, region, year, {{ birth_order_label('orders.birth_order') }} as birth_order,
    total_fertility, mean_age,
    {{ parity_progression('total_fertility', *of_a_year) }} as parity_progression,
    {{ pooled_progression('total_fertility', *of_a_year) }} as pooled_progression
from orders
