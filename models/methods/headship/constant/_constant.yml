models:
  - name: headship__constant
    description: The latest rates, held.

unit_tests:
  - name: constant_headship_holds_the_last_rates
    model: headship__constant
    description: Other methods' rows stay out.
    given:
      - input: ref('cohortes', 'last_headship')
        rows:
          - {headship_method: constant, last_rate: 0.5}
          - {headship_method: rising, last_rate: 0.6}
    expect:
      rows:
        - {rate: 0.5}
