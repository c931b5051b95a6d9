with fertility as (
    select
        scenario, region, year,
        fsum(rate) as total_fertility,
        {{ mean_age('rate') }} as mean_age_at_birth
    from {{ ref('fertility_rates') }}
    where origin = 'all'
    group by all
),

years_left as (
    select scenario, region, year, sex, age, life_expectancy as years
    from {{ ref('life_tables') }}
    where age in (0, 65)
),

mortality as (
    select
        scenario, region, year,
        max(years) filter (where age = 0 and sex = 'all') as life_expectancy,
        max(years) filter (where age = 0 and sex = 'female') as life_expectancy_female,
        max(years) filter (where age = 0 and sex = 'male') as life_expectancy_male,
        max(years) filter (where age = 65 and sex = 'all') as life_expectancy_65,
        max(years) filter (where age = 65 and sex = 'female') as life_expectancy_65_female,
        max(years) filter (where age = 65 and sex = 'male') as life_expectancy_65_male
    from years_left
    group by all
)

select
    scenario, region, year, population,
    births, deaths, immigration, emigration, moves_in, moves_out, moves_within, naturalisations,
    unexplained,
    births - deaths as natural_growth,
    immigration - emigration + moves_in - moves_out as net_migration,
    1000 * births / nullif(exposure, 0) as crude_birth_rate,
    1000 * deaths / nullif(exposure, 0) as crude_death_rate,
    1000 * natural_growth / nullif(exposure, 0) as natural_growth_rate,
    1000 * net_migration / nullif(exposure, 0) as net_migration_rate,
    natural_growth_rate + net_migration_rate as growth_rate,
    total_fertility, mean_age_at_birth,
    1000 * infant_deaths / nullif(births, 0) as infant_mortality_rate,
    life_expectancy, life_expectancy_female, life_expectancy_male,
    life_expectancy_65, life_expectancy_65_female, life_expectancy_65_male,
    mean_age, median_age,
    under_16 / nullif(population, 0) as share_under_16,
    from_65 / nullif(population, 0) as share_65_plus,
    from_80 / nullif(population, 0) as share_80_plus,
    foreigners / nullif(population, 0) as share_foreign,
    men / nullif(population - men, 0) as sex_ratio,
    from_65 / nullif(under_16, 0) as ageing_ratio,
    under_16 / nullif(from_16_to_64, 0) as youth_dependency_ratio,
    from_65 / nullif(from_16_to_64, 0) as old_age_dependency_ratio,
    youth_dependency_ratio + old_age_dependency_ratio as dependency_ratio
from {{ ref('age_structure') }}
left join {{ ref('yearly_flows') }} using (scenario, region, year)
left join fertility using (scenario, region, year)
left join mortality using (scenario, region, year)
