models:
  - name: emigration__supplied
    description: The recent past, which the engine scales to an office's table.

unit_tests:
  - name: supplied_emigration_starts_from_the_recent_past
    model: emigration__supplied
    given:
      - {input: "ref('cohortes', 'emigration__constant')", rows: [{age: 30, rate: 0.25}]}
    expect:
      rows: [{age: 30, rate: 0.25}]
