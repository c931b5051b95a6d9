models:
  - name: mortality__constant
    description: Recent death rates, held.
  - name: assumed_mortality
    description: >-
      Death rates by scenario, region, year, sex and cohort, with the share of each cohort's deaths
      that follow its birthday.
    data_tests:
      - is_sound: {arguments: {columns: [rate, after_birthday]}}
