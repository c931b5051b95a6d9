models:
  - name: assumption_lines
    description: One row per straight stretch of a stated series.
  - name: assumption_series
    description: One row per stated assumption and projected year.
  - name: assumption_targets
    description: The levels and factors that the engine meets in each year.
