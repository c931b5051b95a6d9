models:
  - name: mortality__supplied
    description: The recent past, which the engine scales to an office's table.

unit_tests:
  - name: supplied_mortality_starts_from_the_recent_past
    model: mortality__supplied
    given:
      - {input: "ref('cohortes', 'mortality__constant')", rows: [{age: 30, death_rate: 0.25}]}
    expect:
      rows: [{age: 30, death_rate: 0.25}]
