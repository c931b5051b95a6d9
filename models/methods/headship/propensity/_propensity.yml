models:
  - name: headship__propensity
    description: The latest rates, to share out the households that sizes give.

unit_tests:
  - name: propensity_headship_holds_the_last_rates
    model: headship__propensity
    description: Other methods' rows stay out.
    given:
      - input: ref('cohortes', 'last_headship')
        rows:
          - {headship_method: propensity, last_rate: 0.5}
          - {headship_method: rising, last_rate: 0.6}
    expect:
      rows:
        - {rate: 0.5}
