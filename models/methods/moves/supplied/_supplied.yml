models:
  - name: moves__supplied
    description: Where an office's own table starts from, which is the data set's recent past.

unit_tests:
  - name: supplied_moves_starts_from_the_recent_past
    model: moves__supplied
    given:
      - {input: "ref('cohortes', 'moves__constant')", rows: [{age: 30, rate: 0.25}]}
    expect:
      rows: [{age: 30, rate: 0.25}]
