models:
  - name: fertility__constant
    description: Recent fertility rates, held.

unit_tests:
  - name: constant_fertility_pools_the_window
    model: fertility__constant
    description: >-
      100 births to 2,000 women. A's 20 to 200 lean on it: 0.05 × 21 / 11.
    given:
      - {input: "ref('cohortes', 'history')", format: sql, fixture: two_years}
      - {input: "ref('cohortes', 'scenario_regions')", format: csv, fixture: three_regions}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, fertility_method: constant, fertility_window: 2}
    expect:
      rows:
        - {region: N, age: 30, rate: 0.05}
        - {region: A, age: 30, rate: 0.095455}
