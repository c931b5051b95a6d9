models:
  - name: population_intervals
    description: >-
      Quantiles of the simulated population on 1 January, for every region at every level. They do
      not add up: filter them.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, age_group]}}
      - &sound {is_sound: {arguments: {columns: [p025, p10, p50, p90, p975]}}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: The scenario.}
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - &year {name: year, data_type: integer, description: Calendar year. A stock is that of 1 January.}
      - &sex {name: sex, data_type: varchar, description: "`female`, `male`, or `all` for both."}
      - {name: age_group, data_type: varchar, description: "`0-15`, `16-64`, `65+`, or `all`."}
      - &p025 {name: p025, data_type: double, description: 2.5% of the paths lie below it.}
      - &p10 {name: p10, data_type: double, description: 10% of the paths lie below it.}
      - &p50 {name: p50, data_type: double, description: Half of the paths lie below it.}
      - &p90 {name: p90, data_type: double, description: 90% of the paths lie below it.}
      - &p975 {name: p975, data_type: double, description: 97.5% of the paths lie below it.}

  - name: household_intervals
    description: Quantiles of households under the simulated population. Headship rates do not vary.
    data_tests: [*sound]
    columns: [*scenario, *region, *year, *p025, *p10, *p50, *p90, *p975]

  - name: life_expectancy_intervals
    description: Quantiles of the simulated life expectancy at birth, in years.
    data_tests: [*sound]
    columns: [*scenario, *region, *year, *sex, *p025, *p10, *p50, *p90, *p975]

  - name: backtest_errors
    description: >-
      Forecasts from past years beside what happened, for every region at every level. Only
      `cohortes backtest` fills it.
    data_tests:
      - has_key: {arguments: {key: [scenario, base_year, region, year]}}
    columns:
      - &method {name: scenario, data_type: varchar, description: "A scenario, or a baseline."}
      - {name: base_year, data_type: integer, description: "The forecast starts from 1 January of this year."}
      - *region
      - *year
      - &horizon {name: horizon, data_type: integer, description: Years after the base year.}
      - {name: projected, data_type: double, description: "The forecast population."}
      - {name: observed, data_type: double, description: "The counted population."}
      - {name: error_pct, data_type: double, description: "Projected less observed, in % of observed."}
      - {name: age_sex_error_pct, data_type: double, description: "Absolute errors by sex and five-year group to 85+, summed, in % of observed."}
      - {name: in_80, data_type: boolean, description: "Observed lies in the 80% interval; null without one."}
      - {name: in_95, data_type: boolean, description: "Observed lies in the 95% interval; null without one."}
      - {name: width_80_pct, data_type: double, description: "Width of the 80% interval, in % of observed."}
      - {name: width_95_pct, data_type: double, description: "Width of the 95% interval, in % of observed."}
      - {name: from_births, data_type: double, description: "People of the error that are due to births."}
      - {name: from_deaths, data_type: double, description: "People of the error that are due to deaths."}
      - {name: from_migration, data_type: double, description: "The rest of the error, in people."}
      - {name: interval_score_pct, data_type: double, description: "The 80% interval's width plus ten times any miss, in % of observed."}

  - name: backtest_summary
    description: The errors of each scenario and baseline, pooled over base years and a level's regions.
    columns:
      - *method
      - {name: level, data_type: integer, description: "Level of the regions; the root is 0."}
      - *horizon
      - {name: forecasts, data_type: bigint, description: "How many were scored."}
      - {name: median_error_pct, data_type: double, description: "Median absolute error of the total, in %."}
      - {name: p90_error_pct, data_type: double, description: "Nine in ten absolute errors are below it, in %."}
      - {name: bias_pct, data_type: double, description: "Mean signed error, in %."}
      - {name: age_sex_error_pct, data_type: double, description: "Median error by sex and age, in %."}
      - {name: coverage_80, data_type: double, description: "Share of outcomes in the 80% interval."}
      - {name: coverage_95, data_type: double, description: "Share of outcomes in the 95% interval."}
      - {name: width_80_pct, data_type: double, description: "Median width of the 80% interval, in %."}
      - {name: width_95_pct, data_type: double, description: "Median width of the 95% interval, in %."}
      - {name: share_from_births, data_type: double, description: "Share of births in the absolute errors of the three components."}
      - {name: share_from_deaths, data_type: double, description: "Share of deaths in the absolute errors of the three components."}
      - {name: share_from_migration, data_type: double, description: "Share of migration in the absolute errors of the three components."}
      - {name: interval_score_pct, data_type: double, description: "Mean interval score of the 80% interval, in %; lower is better."}

  - name: backtest_by_size
    description: The errors of the finest regions, by their population in the base year.
    columns:
      - *method
      - *horizon
      - {name: size_from, data_type: bigint, description: "Places of this many people, up to ten times as many."}
      - {name: forecasts, data_type: bigint, description: "How many were scored."}
      - {name: median_error_pct, data_type: double, description: "Median absolute error of the total, in %."}
      - {name: median_bias_pct, data_type: double, description: "Median signed error, in %."}
      - {name: coverage_80, data_type: double, description: "Share of outcomes in the 80% interval."}
