with rates as (
    select
        scenario, region, year, coalesce(counts.sex, 'all') as sex, age,
        fsum(exposure) as exposure,
        {{ death_rate() }} as death_rate
    from {{ ref('counts') }} as counts
    where counts.exposure is not null
    group by scenario, region, year, age, rollup(counts.sex)
),

life_tables as (
    {{ life_table('rates', ['scenario', 'region', 'year', 'sex'], carried='exposure') }}
)

select
    scenario, region, year, sex, age, exposure, death_rate, death_probability,
    100000 * survivors as survivors,
    100000 * person_years as person_years,
    life_expectancy, is_standard
from life_tables
