unit_tests:
  - name: a_path_is_straight_or_flat_at_a_vertex
    model: assumption_values
    description: Half way from 1 to 2, a parabola that ends flat has covered three quarters.
    given:
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, base_year: 2020, years: 1}
      - input: ref('cohortes', 'assumption_lines')
        rows:
          - {scenario: s, region: A, from_year: 2019, to_year: 2021, from_value: 1, slope: 0.5,
             ends_flat: false}
          - {scenario: s, region: B, from_year: 2019, to_year: 2021, from_value: 1, slope: 0.5,
             ends_flat: true}
    expect:
      rows:
        - {region: A, year: 2020, value: 1.5}
        - {region: B, year: 2020, value: 1.75}
