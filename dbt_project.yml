name: cohortes
profile: cohortes
model-paths: [models, python_models]
macro-paths: [macros, materializations]

on-run-start:
  # Read only at run time, or another limit would make dbt parse the project again.
  - >-
    {% if execute and env_var('COHORTES_MEMORY', '') %}
    set memory_limit = '{{ env_var('COHORTES_MEMORY') }}'{% endif %}

flags:
  send_anonymous_usage_stats: false

models:
  cohortes:
    +materialized: table

    # What a build may reuse or skip: see src/cohortes/building/selection.py. For `by_year`, see
    # materializations/by_year.sql.
    staging:
      stg_scenarios: &chosen {+tags: chosen}
      stg_assumptions: *chosen
      stg_notes: *chosen
      stg_projections: *chosen
      stg_backtests: *chosen
    observed:
      observed_counts: &by_year {+tags: by_year}
    assumptions:
      fertility:
        beta_nation: &method_part {+tags: method_part}
        fertility_history: *method_part
        gompertz: *method_part
        trends: *method_part
      mortality:
        assumed_mortality: *by_year
        brass: *method_part
        logistic: *method_part
        trends: *method_part
      migration: {moves_regression_inputs: *method_part, zone_growth: *method_part, reverting: *method_part}
    mortality: *method_part
    migration: *method_part
    backtest: {+tags: on_request}
    projection:
      age_structure: &large {+tags: [keeps_past, by_year]}
      projected_parents: *by_year
      yearly_flows: &keeps_past {+tags: keeps_past}

    marts:
      births: *keeps_past
      border_moves: *large
      events: *large
      fertility_rates: *large
      life_tables: *large
      migration_calendars: *large
      migration_indices: *large
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}

seeds:
  cohortes:
    # The library reads these before dbt starts, to check inputs and to draw the sample.
    sample: {+enabled: false}
    scenarios: {+enabled: false}
    vocabulary: {+enabled: false}
    # Offices' results, to compare with. No model may read them.
    published: {+enabled: false}
