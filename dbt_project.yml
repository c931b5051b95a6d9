name: cohortes
profile: cohortes
model-paths: [models]
macro-paths: [macros, materializations]

flags:
  send_anonymous_usage_stats: false

vars:
  method_columns:
    fertility: [scenario, region, year, origin, age, rate]
    mortality: [scenario, region, year, sex, age, death_rate]
    immigration: [scenario, region, year, sex, origin, age, immigrants]
    emigration: [scenario, region, year, sex, origin, age, rate]
    moves: [scenario, region, year, sex, origin, age, rate]
    headship: [scenario, area, years_ahead, origin, age_from, rate]
  # cohortes replaces this list by the models that it finds. Only plain `dbt build` reads it.
  methods: [
    emigration__calendar, emigration__constant, emigration__double_average, emigration__pooled,
    emigration__returns, emigration__reverting, fertility__age_trends, fertility__beta,
    fertility__cohort_trends, fertility__constant, fertility__damped, headship__constant,
    headship__education, headship__propensity, headship__rising, immigration__constant,
    immigration__provincial, immigration__reverting, immigration__shares, immigration__sources,
    immigration__world_zones, mortality__coherent, mortality__constant, mortality__exponential,
    mortality__heligman_pollard, mortality__lee_carter, mortality__logistic, moves__calendar,
    moves__constant, moves__double_average, moves__regression, moves__shrunk, notes__birth_orders,
    notes__education, notes__logistic, notes__logistic_curves, notes__regression, notes__returns,
    notes__world_zones, notes__fit_lags, notes__mortality_fits,
    fertility__supplied, mortality__supplied, immigration__supplied, emigration__supplied,
    moves__supplied, immigration__combined, emigration__combined
  ]

# selectors.yml chooses by these tags. A summary does not compute a `large` model or what follows
# from it, and does not publish a `detailed` view. No release needs a model that is `on_request`.
models:
  cohortes:
    +materialized: table
    staging:
      inputs: {+materialized: view}
    observed:
      observed_parents: &by_year {+materialized: by_year}
      observed_age_structure: *by_year
      observed_vital_measures: *by_year
    assumptions:
      components: {assumed_mortality: *by_year}
    projection:
      projected_parents: *by_year
      projected_age_structure: *by_year
      projected_vital_measures: *by_year
      age_specific_fertility: {+tags: large, +materialized: by_year}
    backtest: {+tags: on_request}
    bi: {+materialized: view}
    marts:
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
      population_groups: *by_year
      population: &detailed {+tags: detailed}
      components: *detailed
      national_components: *detailed
      moves: *detailed
      births: &large {+tags: large}
      destination_shares: *large
      emigration_ratios: *large
      moves_regressions: *large
      border_moves: &largest {+tags: large, +materialized: by_year}
      events: *largest
      fertility_rates: {+tags: large, +materialized: view}
      lexis_events: *largest
      life_tables: *largest
      migration_calendars: *largest
      migration_indices: *largest

seeds:
  cohortes:
    # The library reads these before dbt starts, to check inputs and to draw the sample.
    sample: {+enabled: false}
    scenarios: {+enabled: false}
    vocabulary: {+enabled: false}
    # Offices' results, to compare with. No model may read them.
    published: {+enabled: false}
