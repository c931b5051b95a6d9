models:
  - name: mortality__coherent
    description: One Lee-Carter trend for both sexes and all regions.
  - name: coherent_nation
    description: The root's death rates under one trend for both sexes.

unit_tests:
  - name: a_regions_mortality_ratio_is_shrunk_twice
    model: mortality__coherent
    description: >-
      A's level is (808 + 100) / (404 + 100), and near age 30 its ratio is (88 + 100 × that) / (44
      + 100).
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'stg_regions')", format: csv, fixture: three_regions_tree}
      - input: ref('cohortes', 'stg_build')
        rows:
          - {region: N, base_year: 2020}
      - {input: "ref('cohortes', 'shock_windows')", rows: []}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, mortality_method: coherent, mortality_window: 2}
      - {input: "ref('cohortes', 'coherent_nation')", format: sql, fixture: one_in_a_hundred}
    expect:
      rows:
        - {region: N, age: 30, death_rate: 0.01}
        - {region: A, age: 30, death_rate: 0.018622}
