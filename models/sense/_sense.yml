models:
  - name: large_adjustments
    description: Constraints that changed a flow by more than a forecast of it should miss.
  - name: projected_jumps
    description: Births, deaths and net migration that jump across the base year.
  - name: extreme_intervals
    description: Intervals of life expectancy that reach outside human experience.
  - name: projected_extremes
    description: Regions that double or empty, and projected levels outside human experience.
  - name: doubts
    description: >-
      Every doubt. `excess` is how many times its limit it is. `effect` is the share of the region's
      people that it puts at stake, and null where only the excess tells.
  - name: ranked_doubts
    description: One row for each kind of doubt, worst first.
