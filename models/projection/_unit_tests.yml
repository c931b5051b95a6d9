unit_tests:
  - name: total_fertility_and_life_expectancy
    model: projected_vital_measures
    description: 20 ages at 0.05, around 30, and a force of mortality of 0.02.
    given:
      - {input: "ref('cohortes', 'projected_counts')", format: sql, fixture: one_year}
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
    expect:
      rows:
        - {total_fertility: 1, mean_age_at_birth: 30, life_expectancy_65: 50, deaths: 2020}

  - name: a_flat_pyramid_has_its_median_in_the_middle
    model: projected_age_structure
    description: 101 equal ages.
    given:
      - {input: "ref('cohortes', 'projected_counts')", format: sql, fixture: one_year}
    expect:
      rows:
        - {population: 101000, from_65: 36000, mean_age: 50.5, median_age: 50.5}

  - name: fertility_is_births_over_women
    model: age_specific_fertility
    description: 50 over 1,000.
    given:
      - {input: "ref('cohortes', 'counts')", format: sql, fixture: one_year}
    expect:
      rows:
        - {age: 30, rate: 0.05}
        - {age: 45, rate: 0}
