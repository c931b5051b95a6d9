models:
  - name: mortality__supplied
    description: Where an office's own table starts from, which is the data set's recent past.

unit_tests:
  - name: supplied_mortality_starts_from_the_recent_past
    model: mortality__supplied
    given:
      - {input: "ref('cohortes', 'mortality__constant')", rows: [{age: 30, death_rate: 0.25}]}
    expect:
      rows: [{age: 30, death_rate: 0.25}]
