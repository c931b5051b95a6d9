name: cohortes
profile: cohortes
model-paths: [models, python_models]

flags:
  send_anonymous_usage_stats: false

models:
  cohortes:
    +materialized: table
    marts:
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
