unit_tests:
  - name: a_constant_force_leaves_its_inverse_to_live
    model: life_tables
    description: At 0.02 it is 50 years. Infants' risk is 0.02 / (1 + 0.86 × 0.02).
    given:
      - {input: "ref('cohortes', 'counts')", format: sql, fixture: one_year}
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
    expect:
      rows:
        - {sex: female, age: 1, survivors: 98033.818325, life_expectancy: 50}
        - {sex: all, age: 100, survivors: 13535.454527, life_expectancy: 50}

  - name: the_fast_life_table_equals_the_textbooks
    model: life_tables
    description: Running products and sums over age, on Gompertz rates.
    given:
      - input: ref('cohortes', 'counts')
        format: sql
        rows: |
          select
              's' as scenario, 'N' as region, 2020 as year, 'male' as sex, age::integer as age,
              1e0 as exposure, 1e-4 * exp(0.085 * age) as deaths_at_age
          from range(101) as ages (age)
      - {input: "ref('cohortes', 'stg_standards')", format: sql, fixture: every_age}
    expect:
      format: sql
      rows: |
        with risks as (
            select
                age, 1e-4 * exp(0.085 * age) as m,
                case age when 0 then m / (1 + 0.86 * m) when 100 then 1 else 1 - exp(-m) end as q
            from range(101) as ages (age)
        ),
        alive as (
            select *, coalesce(product(1 - q) over younger, 1) as l
            from risks
            window younger as (order by age rows between unbounded preceding and 1 preceding)
        )
        select
            's' as scenario, 'N' as region, 2020 as year, 'male' as sex, age, 1 as exposure,
            m as death_rate, q as death_probability, 1e5 * l as survivors,
            1e5 * l * q / m as person_years, false as is_standard,
            sum(l * q / m) over (order by age desc) / l as life_expectancy
        from alive

  - name: an_index_is_the_sum_of_rates_over_age
    model: migration_indices
    description: 101 ages at 0.01, and at 0.03.
    given:
      - {input: "ref('cohortes', 'counts')", format: sql, fixture: one_year}
    expect:
      rows:
        - {sex: female, emigration_index: 1.01, moves_index: 3.03}

  - name: a_calendar_is_each_ages_share
    model: migration_calendars
    description: Arrivals are at four ages, and departures at all 101.
    given:
      - {input: "ref('cohortes', 'counts')", format: sql, fixture: one_year}
      - {input: "ref('cohortes', 'smoothing_weights')", format: sql, fixture: no_smoothing}
    expect:
      rows:
        - {age: 2, immigration_calendar: 0.25, emigration_calendar: 0.009901}
        - {age: 50, immigration_calendar: 0, emigration_calendar: 0.009901}

  - name: groups_have_five_ages_and_the_last_is_open
    model: population_groups
    description: 100 stands for 100 and over.
    given:
      - input: ref('cohortes', 'cells')
        format: sql
        rows: |
          select
              's' as scenario, 'A' as region, 2020 as year, 'male' as sex, 'all' as origin,
              age::integer as age, 1e3 as population, is_national
          from range(101) as ages (age)
          cross join (values (true), (false)) as levels (is_national)
    expect:
      rows:
        - {age_from: 95, age_to: 99, population: 5000}
        - {age_from: 100, age_to: null, population: 1000}
