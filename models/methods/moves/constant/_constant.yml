models:
  - name: moves__constant
    description: Recent rates of moving, held.

unit_tests:
  - name: constant_moves_pool_the_window
    model: moves__constant
    description: 16 over 200, and 64 over 1,800.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - {input: "ref('cohortes', 'sharp_ages')", rows: []}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, moves_method: constant, moves_window: 2}
    expect:
      rows:
        - {region: A, age: 30, rate: 0.08}
        - {region: B, age: 30, rate: 0.035556}
