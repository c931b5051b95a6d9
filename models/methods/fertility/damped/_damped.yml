models:
  - name: fertility__damped
    description: A damped trend for the root, and constant ratios for its regions.
  - name: damped_nation
    description: The root's rates under a damped trend, by year, origin and age.

unit_tests:
  - name: the_last_year_leans_on_the_window
    model: damped_nation
    description: >-
      Two years make no trend: 0.05 × (60 + 100) / (50 + 100).
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'tree_fertility')", rows: []}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, fertility_method: damped, fertility_window: 2,
             fertility_damping: 0.8}
    expect:
      rows:
        - {year: 2021, age: 30, rate: 0.053333}

  - name: a_regions_fertility_ratio_is_shrunk_twice
    model: fertility__damped
    description: >-
      A's level is (400 + 25) / (200 + 25), and near age 30 its ratio is (60 + 25 × that) / (30 +
      25).
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'stg_regions')", format: csv, fixture: three_regions_tree}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, fertility_method: damped, fertility_window: 2}
      - input: ref('cohortes', 'damped_nation')
        rows:
          - {scenario: s, region: N, base_year: 2020, year: 2020, origin: all, age: 30, rate: 0.1}
    expect:
      rows:
        - {region: N, age: 30, rate: 0.1}
        - {region: A, age: 30, rate: 0.194949}
