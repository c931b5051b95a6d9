with rates as (
    {{ death_rates_of(ref('cohortes', 'counts')) }}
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
