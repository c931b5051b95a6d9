models:
  - name: moves__shrunk
    description: Recent rates of moving, shrunk toward the parent region's.

unit_tests:
  - name: only_regions_have_moves
    model: moves__shrunk
    description: Nobody moves out of the root.
    given:
      - input: ref('cohortes', 'stg_build')
        rows:
          - {region: N, base_year: 2020}
      - input: ref('cohortes', 'migration_patterns')
        rows:
          - {region: A, flow: moves, rate: 0.03}
          - {region: A, flow: emigration, rate: 0.5}
          - {region: N, flow: moves, rate: 0.02}
    expect:
      rows:
        - {rate: 0.03}
