select
    case
        when level = 0 then 'Level 0: the whole'
        when is_finest then 'Level ' || cast(level as text) || ': the finest regions'
        else 'Level ' || cast(level as text) || ': groups of regions'
    end as choose_one_level,
    level, is_finest, scenario, year,
    cast(cast(year as text) || '-' || about.reference_date as date) as date,
    region, name as region_name, root_name,
    level_1_name, level_2_name, level_3_name, level_4_name, level_5_name,
    population, births, deaths, immigration, emigration, moves_in, moves_out, moves_within,
    naturalisations, unexplained, natural_growth, net_migration, crude_birth_rate, crude_death_rate,
    natural_growth_rate, net_migration_rate, growth_rate, total_fertility, mean_age_at_birth,
    infant_mortality_rate, life_expectancy, life_expectancy_female, life_expectancy_male,
    life_expectancy_65, life_expectancy_65_female, life_expectancy_65_male, mean_age, median_age,
    share_under_16, share_65_plus, share_80_plus, share_foreign, sex_ratio, ageing_ratio,
    youth_dependency_ratio, old_age_dependency_ratio, dependency_ratio
from {{ ref('cohortes', 'indicators') }}
inner join {{ ref('cohortes', 'region_names') }} using (region)
cross join (select reference_date from {{ ref('cohortes', 'release') }}) as about
