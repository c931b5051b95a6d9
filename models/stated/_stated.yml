models:
  - name: assumption_lines
    description: One row per straight stretch of a stated series.
  - name: assumption_series
    description: One row per stated assumption and projected year.
  - name: assumption_values
    description: One row per stated series and year, on its straight lines.
  - name: change_values
    description: One row per change and year, as a scale and a shift.
  - name: stated_values
    description: The levels and the changes together, for the rates that SQL sets.
  - name: stated_changes
    description: Each level stated of the root, against its last observed value.
  - name: supplied_counts
    description: The counts of the supplied projection that each scenario follows.
  - name: supplied_paths
    description: The supplied events and rates that each scenario meets, in each of its years.
  - name: occupancy
    description: The share of main homes, where empty or second homes are stated.
  - name: stated_headship
    description: The stated factor and rate of each region, year, origin and age group.
