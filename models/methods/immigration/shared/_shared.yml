models:
  - name: expected_immigration
    description: Arrivals by scenario, region, year, sex and origin, before the engine runs.
  - name: migration_patterns
    description: Recent rates by scenario, flow, region, sex, origin and cohort.
  - name: net_migration_paths
    description: Net migration per person, by scenario, region and year.
  - name: reverting_factors
    description: What multiplies arrivals and divides departures, by scenario, region and year.
