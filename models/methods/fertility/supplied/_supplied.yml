models:
  - name: fertility__supplied
    description: The recent past, which the engine scales to an office's table.

unit_tests:
  - name: supplied_fertility_starts_from_the_recent_past
    model: fertility__supplied
    given:
      - {input: "ref('cohortes', 'fertility__constant')", rows: [{age: 30, rate: 0.25}]}
    expect:
      rows: [{age: 30, rate: 0.25}]
