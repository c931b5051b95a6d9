models:
  - name: combined_starts
    description: The recent and long-run net migration that the combined forecast starts from.
  - name: combined_forecasts
    description: Its forecasts from the base year and from earlier ones, beside the outcomes.
  - name: combined_net_rates
    description: Net migration per person of the root and each finest region, in each year.
  - name: expected_immigration
    description: Arrivals by scenario, region, year, sex and origin, before the engine runs.
  - name: migration_patterns
    description: Recent rates by scenario, flow, region, sex, origin and cohort.
  - name: net_migration_paths
    description: Net migration per person, by scenario, region and year.
  - name: reverting_factors
    description: What multiplies arrivals and divides departures, by scenario, region and year.
