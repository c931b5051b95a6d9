models:
  - name: assumed_net_migration
    description: The net migration that the engine keeps to, where a method gives one.
  - name: assumption_targets
    description: The levels and factors that the engine meets in each year.
  - name: engine_targets
    description: The targets as the engine takes them, some split by sex.
  - name: engine_changes
    description: The changes that the engine makes on top of a scenario, in each year.
  - name: method_notes
    description: The fallbacks that methods took.
  - name: assumed_headship
    description: Headship rates by scenario, region, year, origin and age group.
  - name: assumed_part_rates
    description: The same for each scenario and projected year.
  - name: assumed_collective
    description: The share or the number of each projected cell that lives outside households.
  - name: capacity_per_person
    description: What a resident takes up of the dwellings, jobs or total that lead a scenario.
