-- Each table has files of several grains. Here they share one shape, with the name of the value's
-- column as its `kind`. In moves, `region` is the one that is left.
{% set tables = [
    'population', 'births', 'deaths', 'immigration', 'emigration', 'net_migration',
    'naturalisations', 'unregistered_emigration',
] %}

with every_table as (
    {% for name in tables %}
        select '{{ name }}' as topic, * from {{ ref('cohortes', 'input_' ~ name) }}
        union all by name
    {% endfor %}
    select 'moves' as topic, from_region as region, * exclude (from_region)
    from {{ ref('cohortes', 'input_moves') }}
)

select
    topic, file,
    case when count is not null then 'count' when rate is not null then 'rate' else 'weight' end
        as kind,
    line, year, every_table.region, to_region, sex, every_table.origin, age_from, age_to,
    birth_order, birth_year, zone,
    coalesce(count, rate, weight) as value
from every_table
cross join {{ ref('cohortes', 'stg_build') }}
-- No look-ahead: a backtest sees the stock of its base year, and nothing that happened after it.
where
    not is_backtest or year is null or year < base_year
    or (year = base_year and topic = 'population')
