models:
  - name: emigration__combined
    description: The recent pattern of emigration, at the level of the combined forecast of net migration.

unit_tests:
  - name: combined_the_factor_divides_departures
    model: emigration__combined
    description: 0.01 / 2.
    given:
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, emigration_method: combined, emigration_window: 2}
      - input: ref('cohortes', 'reverting_factors')
        rows:
          - {scenario: s, region: A, year: 2020, factor: 2, residents: 500}
      - input: ref('cohortes', 'migration_patterns')
        rows:
          - {scenario: s, region: A, flow: emigration, age: 30, rate: 0.01}
    expect:
      rows:
        - {region: A, age: 30, rate: 0.005}
