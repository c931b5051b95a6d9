{{ config(tags='by_year') }}

-- A year's components start from one 1 January and end at the next.
with flows as (
    select scenario, region, year, sex, origin, age, population_start, population_end
    from {{ ref('components') }}
    union all
    select scenario, '' as region, year, sex, origin, age, population_start, population_end
    from {{ ref('national_components') }}
),

stocks as (
    select scenario, region, year, sex, origin, age, population from {{ ref('population') }}
    union all
    select scenario, '' as region, year, sex, origin, age, population
    from {{ ref('national_population') }}
),

starts as (
    select
        scenario, region, year, sex, origin, least(stocks.age + 1, 100) as age,
        fsum(population) as at_start
    from stocks
    group by all
),

ends as (
    select scenario, region, year - 1 as year, sex, origin, age, population as at_end
    from stocks
)

select *
from flows
left join starts using (scenario, region, year, sex, origin, age)
left join ends using (scenario, region, year, sex, origin, age)
where
    {{ differs('population_start', 'if(age = 0, 0, at_start)') }}
    or {{ differs('population_end', 'at_end') }}
