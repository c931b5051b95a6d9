name: town_planning
profile: town_planning

flags:
  send_anonymous_usage_stats: false
  # Without it, dbt warns of each model that has the name of one of cohortes'.
  require_ref_searches_node_package_before_root: true

vars:
  cohortes:
    regions: regions
    population: residents
    births: births
    deaths: deaths
    scenarios: my_scenarios
    assumptions: my_assumptions
    build_scenarios: [constant, more_children]
    synthetic: true

seeds:
  town_planning:
    # Codes are text, or dbt would read 01 as 1.
    districts: &coded {+column_types: {district: varchar}}
    census: *coded
    vital_events: *coded
