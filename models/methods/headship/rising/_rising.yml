models:
  - name: headship__rising
    description: Rates that resume their past growth, or return to their maximum.

unit_tests:
  - name: a_rate_resumes_its_growth_or_recovers
    model: headship__rising
    description: >-
      At 30 it rose by a quarter, and takes a fifth of that. At 40 it returns to its highest.
    given:
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, headship_window: 12, headship_ramp_years: 5, headship_recovery_years: 1}
      - input: ref('cohortes', 'last_headship')
        rows:
          - {scenario: s, headship_method: rising, area: '', origin: all, age_from: 30,
             years_ahead: 0, survey_year: 2020, last_rate: 0.5}
          - {scenario: s, headship_method: rising, area: '', origin: all, age_from: 30,
             years_ahead: 1, survey_year: 2020, last_rate: 0.5}
          - {scenario: s, headship_method: rising, area: '', origin: all, age_from: 40,
             years_ahead: 0, survey_year: 2020, last_rate: 0.4}
          - {scenario: s, headship_method: rising, area: '', origin: all, age_from: 40,
             years_ahead: 1, survey_year: 2020, last_rate: 0.4}
      - input: ref('cohortes', 'surveyed_headship')
        rows:
          - {scenario: s, area: '', origin: all, age_from: 30, year: 2019, rate: 0.4}
          - {scenario: s, area: '', origin: all, age_from: 30, year: 2020, rate: 0.5}
          - {scenario: s, area: '', origin: all, age_from: 40, year: 2019, rate: 0.5}
          - {scenario: s, area: '', origin: all, age_from: 40, year: 2020, rate: 0.4}
    expect:
      rows:
        - {age_from: 30, years_ahead: 1, rate: 0.525}
        - {age_from: 40, years_ahead: 1, rate: 0.5}
