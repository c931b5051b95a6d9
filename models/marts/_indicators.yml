models:
  - name: indicators
    description: >-
      One row per scenario, year and region at every level, each from the region's summed counts. A
      last year has a stock and no flows: those columns are null, as is a ratio with nothing to
      divide by.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year]}}
      - is_sound:
          arguments:
            columns: [population]
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "The scenario; `observed` is the past."}
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - &year {name: year, data_type: integer, description: Calendar year. A stock is that of 1 January.}
      - {name: population, data_type: double, description: Residents on 1 January.}
      - {name: births, data_type: double, description: Live births.}
      - {name: deaths, data_type: double, description: Deaths.}
      - {name: immigration, data_type: double, description: Arrivals from outside the root.}
      - {name: emigration, data_type: double, description: Departures from the root.}
      - {name: moves_in, data_type: double, description: Arrivals from the rest of the root.}
      - {name: moves_out, data_type: double, description: Departures to the rest of the root.}
      - name: moves_within
        data_type: double
        description: Moves between the finest regions inside this one.
      - {name: naturalisations, data_type: double, description: Foreigners who became nationals.}
      - name: unexplained
        data_type: double
        description: Change that the flows do not explain; 0 in a projection.
      - {name: natural_growth, data_type: double, description: Births minus deaths.}
      - {name: net_migration, data_type: double, description: All arrivals minus all departures.}
      - {name: crude_birth_rate, data_type: double, description: "Births per 1,000 person-years."}
      - {name: crude_death_rate, data_type: double, description: "Deaths per 1,000 person-years."}
      - name: natural_growth_rate
        data_type: double
        description: "Natural growth per 1,000 person-years."
      - name: net_migration_rate
        data_type: double
        description: "Net migration per 1,000 person-years."
      - name: growth_rate
        data_type: double
        description: "Natural growth and net migration per 1,000 person-years."
      - {name: total_fertility, data_type: double, description: Children per woman.}
      - {name: mean_age_at_birth, data_type: double, description: Mean age of the fertility rates.}
      - name: infant_mortality_rate
        data_type: double
        description: "Deaths under age 1 per 1,000 births."
      - {name: life_expectancy, data_type: double, description: "Years at birth, both sexes."}
      - {name: life_expectancy_female, data_type: double, description: "Years at birth, women."}
      - {name: life_expectancy_male, data_type: double, description: "Years at birth, men."}
      - {name: life_expectancy_65, data_type: double, description: "Years left at 65, both sexes."}
      - name: life_expectancy_65_female
        data_type: double
        description: "Years left at 65, women."
      - {name: life_expectancy_65_male, data_type: double, description: "Years left at 65, men."}
      - {name: mean_age, data_type: double, description: Mean age on 1 January.}
      - {name: median_age, data_type: double, description: Median age on 1 January.}
      - {name: share_under_16, data_type: double, description: "Share aged under 16, from 0 to 1."}
      - name: share_65_plus
        data_type: double
        description: "Share aged 65 and over, from 0 to 1."
      - name: share_80_plus
        data_type: double
        description: "Share aged 80 and over, from 0 to 1."
      - name: share_foreign
        data_type: double
        description: "Share of foreign origin, from 0 to 1; null without origin."
      - {name: sex_ratio, data_type: double, description: Men per woman.}
      - name: ageing_ratio
        data_type: double
        description: People aged 65 and over per person under 16.
      - name: youth_dependency_ratio
        data_type: double
        description: People under 16 per person aged 16 to 64.
      - name: old_age_dependency_ratio
        data_type: double
        description: People aged 65 and over per person aged 16 to 64.
      - name: dependency_ratio
        data_type: double
        description: The sum of the youth and old-age ratios.
