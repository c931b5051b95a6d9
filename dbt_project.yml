name: cohortes
profile: cohortes
require-dbt-version: ">=1.11.0"
macro-paths: [macros, materializations]

flags:
  send_anonymous_usage_stats: false
  # In a --models folder, a ref finds the user's model before one of ours with the same name.
  require_ref_searches_node_package_before_root: true

vars:
  method_columns:
    fertility: [scenario, region, year, origin, age, rate]
    mortality: [scenario, region, year, sex, age, death_rate]
    immigration: [scenario, region, year, sex, origin, age, immigrants]
    emigration: [scenario, region, year, sex, origin, age, rate]
    moves: [scenario, region, year, sex, origin, age, rate]
    headship: [scenario, area, years_ahead, origin, age_from, rate]
  # What later layers read of the methods' steps. See the macro `method_step`.
  step_columns:
    combined_forecasts:
      [scenario, start, region, tier, size, year, root_rate, gap, natural_error, found]
    combined_net_rates: [scenario, region, year, net_rate]
    death_split_factors: [scenario, year, sex, age, after_birthday]
    emigration__returns: [scenario, region, year, sex, ratio]
    order_trends: [scenario, region, year, age, birth_order, rate]
    regressed_moves_indices: [scenario, region, sex, adjusted_r_squared, autocorrelation, is_held]
    return_emigration: [scenario]
    zone_paths: [scenario, zone, year, sex, age, weight, growth]
  # dbt must know every ref before it knows which models exist, so it cannot find the methods.
  # The command replaces this list by the models that it finds.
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
    input:
      +schema: cohortes_input
      +materialized: view
      +contract: {enforced: true}
      user_tables:
        +enabled: "{{ target.name != 'standalone' }}"
        +contract: {enforced: false}
        checked_user_tables: {+materialized: table}
    staging:
      +schema: cohortes_staging
      +materialized: view
      move_pools: &table {+materialized: table}
      pool_holders: *table
      region_holders: *table
      scenario_regions: *table
      smoothing_weights: *table
      tree_holders: *table
    observed:
      +schema: cohortes_observed
      observed_parents: &by_year {+materialized: by_year}
      observed_age_structure: *by_year
      observed_vital_measures: *by_year
    surveys: {+schema: cohortes_surveys}
    stated: {+schema: cohortes_stated}
    methods: {+schema: cohortes_methods}
    assumptions:
      +schema: cohortes_assumptions
      components: {assumed_mortality: *by_year}
    projection:
      +schema: cohortes_projection
      projected_parents: *by_year
      projected_age_structure: *by_year
      projected_vital_measures: *by_year
      age_specific_fertility: {+tags: large, +materialized: by_year}
    households: {+schema: cohortes_households}
    intervals: {+schema: cohortes_intervals}
    sense: {+schema: cohortes_sense}
    backtest:
      +schema: cohortes_backtest
      backtest_forecasts: {+tags: on_request}
    bi: {+schema: cohortes_bi, +materialized: view}
    marts:
      # In a database of our own, the published tables are where a release has them.
      +schema: "{{ none if target.name == 'standalone' else 'cohortes' }}"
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
      life_expectancy_gains: *largest
      life_tables: *largest
      migration_calendars: *largest
      migration_indices: *largest

sources:
  cohortes: {+enabled: "{{ target.name == 'standalone' }}"}

# They test our SQL and not the data, so another project need not wait for them.
unit_tests:
  cohortes: {+enabled: "{{ target.name == 'standalone' }}"}

seeds:
  cohortes:
    +schema: cohortes_input
    # The library reads these before dbt starts, to check inputs and to draw the sample.
    sample: {+enabled: false}
    scenarios: {+enabled: false}
    vocabulary: {+enabled: false}
    # Offices' results, to compare with. No model may read them.
    published: {+enabled: false}
