models:
  - name: cohort_fertility
    description: >-
      Women's fertility from 15 to 49 by year of birth and birth order, for every region at every
      level. Only cohorts whose whole span is observed, projected, or within 15 years before the
      first observation are listed.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, birth_year, birth_order]}}
      - is_sound:
          arguments:
            columns: [completed_fertility]
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "The scenario; `observed` is the past."}
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - {name: birth_year, data_type: integer, description: The women's year of birth.}
      - name: birth_order
        data_type: varchar
        description: "`all`, and `1`, `2`, `3` and `4+` where the data has orders."
      - name: completed_fertility
        data_type: double
        description: Children of this order per woman.
      - {name: mean_age, data_type: double, description: Mean age at those births.}
      - name: period_equivalent
        data_type: double
        description: "Ryder's translation: the total fertility implied when it has that age."
      - name: childlessness
        data_type: double
        description: Share with no child; on the row of order 1.
      - name: parity_progression
        data_type: double
        description: Share of those with one child fewer who have this one.
      - name: share_projected
        data_type: double
        description: Share of these births that are projected.
      - name: share_estimated
        data_type: double
        description: Share that come from a trend run backwards.
      - name: is_partly_projected
        data_type: boolean
        description: Whether any of its years is projected.
      - name: pooled_progression
        data_type: double
        description: >-
          Parity progression to this order and the later ones together. On the row of order 3, from
          two or more children to another.

  - name: moves_regressions
    description: >-
      The fit behind the moves method `regression`. One row per scenario, finest region and sex.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, sex]}}
    columns:
      - *scenario
      - *region
      - &sex {name: sex, data_type: varchar, description: "`female` or `male`."}
      - name: adjusted_r_squared
        data_type: double
        description: Of the quasi-differenced fit; null with too few years.
      - name: autocorrelation
        data_type: double
        description: The errors' first-order autocorrelation.
      - {name: is_held, data_type: boolean, description: Whether the recent mean is held instead.}

  - name: emigration_ratios
    description: >-
      The path of each finest region's emigration under the method `returns`, until it stops
      converging.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex]}}
    columns:
      - *scenario
      - *region
      - {name: year, data_type: integer, description: Calendar year.}
      - *sex
      - {name: ratio, data_type: double, description: The region's assumed index over the root's.}
