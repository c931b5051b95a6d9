-- A year's components start from one 1 January and end at the next.
{% set cell = 'sex, origin, age' %}

with flows as not materialized (
    select scenario, region, year, {{ cell }}, population_start, population_end
    from {{ ref('cohortes', 'components') }}
    union all
    select scenario, '' as region, year, {{ cell }}, population_start, population_end
    from {{ ref('cohortes', 'national_components') }}
),

stocks as not materialized (
    select scenario, region, year, {{ cell }}, population from {{ ref('cohortes', 'population') }}
    union all
    select scenario, '' as region, year, {{ cell }}, population
    from {{ ref('cohortes', 'national_population') }}
),

sides as not materialized (
    select
        scenario, region, year, {{ cell }},
        false as is_end, true as is_flow, population_start as people
    from flows
    union all
    select
        scenario, region, year, {{ cell }},
        true as is_end, true as is_flow, population_end as people
    from flows
    union all
    select
        scenario, region, year, sex, origin, least(stocks.age + 1, 100) as age,
        false as is_end, false as is_flow, population as people
    from stocks
    union all
    select
        scenario, region, stocks.year - 1 as year, {{ cell }},
        true as is_end, false as is_flow, population as people
    from stocks
),

-- Most figures are the same to the bit, which a sum of hashes shows. The rest go cell by cell.
unequal as (
    select scenario, region, year, age = 100 as is_open
    from (select *, (hash({{ cell }}, is_end, people) >> 1)::bigint as fingerprint from sides)
    group by all
    having
        sum(if(people = 0, 0, 2 * is_flow::integer - 1) * fingerprint) <> 0
        and bool_or(is_flow)
)

select scenario, region, year, {{ cell }}, is_end
from (select *, age = 100 as is_open from sides) as figures
semi join unequal using (scenario, region, year, is_open)
group by all
having
    bool_or(is_flow)
    and {{ differs(
        'fsum(people) filter (where is_flow)', 'coalesce(fsum(people) filter (where not is_flow), 0)'
    ) }}
