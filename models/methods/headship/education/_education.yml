models:
  - name: headship__education
    description: Rates that change with the education of the cohorts.
  - name: notes__education
    description: The fallbacks that were taken, as rows of `notes`.

unit_tests:
  - name: a_cohort_carries_its_education
    model: headship__education
    description: >-
      Half of those of 41 are graduates, and next year all will be: their rate goes from 0.5 to
      0.6.
    given:
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
      - input: ref('cohortes', 'stg_build')
        rows:
          - {region: N, base_year: 2020}
      - input: ref('cohortes', 'base_population')
        rows:
          - {region: N, age: 41, population: 10}
      - input: ref('cohortes', 'stg_scenarios')
        rows:
          - {scenario: s, education_completed_age: 30, survey_minimum_sample: 1,
             pool_foreign_headship: 0}
      - input: ref('cohortes', 'last_headship')
        rows:
          - {scenario: s, headship_method: education, area: '', origin: all, age_from: 41,
             years_ahead: 0, survey_year: 2020, last_rate: 0.5, age_to: 41}
          - {scenario: s, headship_method: education, area: '', origin: all, age_from: 41,
             years_ahead: 1, survey_year: 2020, last_rate: 0.5, age_to: 41}
      - input: ref('cohortes', 'headship_rows')
        rows:
          - {scenario: s, year: 2020, origin: all, age_from: 40, row_age_from: 40, row_age_to: 40,
             education: tertiary, persons: 100, heads: 55, respondents: 9}
          - {scenario: s, year: 2020, origin: all, age_from: 41, row_age_from: 41, row_age_to: 41,
             education: primary, persons: 100, heads: 40, respondents: 9}
          - {scenario: s, year: 2020, origin: all, age_from: 41, row_age_from: 41, row_age_to: 41,
             education: tertiary, persons: 100, heads: 60, respondents: 9}
    expect:
      rows:
        - {years_ahead: 1, rate: 0.6}
