models:
  - name: assumed_net_migration
    description: The net migration that the engine keeps to, where a method gives one.
  - name: assumption_lines
    description: One row per straight stretch of a stated series.
  - name: assumption_series
    description: One row per stated assumption and projected year.
  - name: assumption_targets
    description: The levels and factors that the engine meets in each year.
  - name: stated_changes
    description: Each level stated of the root, against its last observed value.
  - name: engine_targets
    description: The targets as the engine takes them, some split by sex.
  - name: method_notes
    description: The fallbacks that methods took.
  - name: assumption_values
    description: One row per stated series and year, on its straight lines.
  - name: supplied_counts
    description: The counts of the supplied projection that each scenario follows.
  - name: supplied_paths
    description: The supplied events and rates that each scenario meets, in each of its years.
