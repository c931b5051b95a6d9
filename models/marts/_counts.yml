models:
  - name: population
    description: >-
      Residents of each finest region, by year, sex, origin and single age.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, origin, age]}}
      - is_sound:
          arguments:
            columns: [population]
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "The scenario; `observed` is the past."}
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - &year {name: year, data_type: integer, description: Calendar year. A stock is that of 1 January.}
      - &sex {name: sex, data_type: varchar, description: "`female` or `male`."}
      - &origin
        name: origin
        data_type: varchar
        description: "`native` or `foreign`; `all` where the data has no origin."
      - &age {name: age, data_type: integer, description: Completed years; 100 is 100 and over.}
      - name: birth_year
        data_type: integer
        description: Year of birth; the latest one for the open age group.
      - {name: population, data_type: double, description: Residents on 1 January.}

  - name: lexis_events
    description: >-
      Events by age and year of birth, for the scenarios that set `lexis_tables` and for the past. A
      birth has its mother's age and year of birth, and its own sex.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, age, birth_year]}}
    columns:
      - *scenario
      - *region
      - *year
      - *sex
      - {name: age, data_type: integer, description: Age at the event; 100 is 100 and over.}
      - {name: birth_year, data_type: integer, description: The latest one for the open group.}
      - {name: births, data_type: double, description: Live births.}
      - {name: deaths, data_type: double, description: Deaths.}
      - {name: immigration, data_type: double, description: Arrivals from outside the root.}
      - {name: emigration, data_type: double, description: Departures from the root.}

  - name: population_groups
    description: >-
      Residents of each finest region, by year, sex, origin and five-year age group.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, origin, age_from]}}
      - is_sound:
          arguments:
            columns: [population]
    columns:
      - *scenario
      - *region
      - *year
      - *sex
      - *origin
      - {name: age_from, data_type: integer, description: The group's first age.}
      - {name: age_to, data_type: integer, description: Its last age; null for 100 and over.}
      - {name: population, data_type: double, description: Residents on 1 January.}

  - name: national_population
    description: >-
      Residents of the root over the long horizon, by year, sex, origin and single age.
    data_tests:
      - has_key: {arguments: {key: [scenario, year, sex, origin, age]}}
      - is_sound:
          arguments:
            columns: [population]
    columns:
      - *scenario
      - *year
      - *sex
      - *origin
      - *age
      - name: birth_year
        data_type: integer
        description: Year of birth; the latest one for the open age group.
      - {name: population, data_type: double, description: Residents on 1 January.}

  - name: components
    description: >-
      Each cohort's accounts for a year, in each finest region.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, origin, age]}}
      - is_sound:
          arguments:
            columns: [births, deaths, immigration, emigration, moves_in, moves_out]
            signed: [naturalisations, unexplained]
    columns:
      - *scenario
      - *region
      - *year
      - *sex
      - *origin
      - name: age
        data_type: integer
        description: "Age on 31 December; 0 is born in the year, 100 is 100 and over."
      - name: birth_year
        data_type: integer
        description: Year of birth; the latest one for the open age group.
      - {name: population_start, data_type: double, description: The cohort on 1 January.}
      - name: births
        data_type: double
        description: "Births, by the child's sex and origin, at age 0."
      - {name: deaths, data_type: double, description: Deaths.}
      - {name: immigration, data_type: double, description: Arrivals from outside the root.}
      - {name: emigration, data_type: double, description: Departures from the root.}
      - {name: moves_in, data_type: double, description: Arrivals from other finest regions.}
      - {name: moves_out, data_type: double, description: Departures to other finest regions.}
      - name: naturalisations
        data_type: double
        description: Gained by natives; negative for foreigners.
      - name: unexplained
        data_type: double
        description: Change that the flows do not explain; 0 in a projection.
      - {name: population_end, data_type: double, description: The cohort on 31 December.}

  - name: national_components
    description: >-
      Each cohort's accounts for a year, in the root.
    data_tests:
      - has_key: {arguments: {key: [scenario, year, sex, origin, age]}}
      - is_sound:
          arguments:
            columns: [births, deaths, immigration, emigration]
            signed: [naturalisations, unexplained]
    columns:
      - *scenario
      - *year
      - *sex
      - *origin
      - name: age
        data_type: integer
        description: "Age on 31 December; 0 is born in the year, 100 is 100 and over."
      - name: birth_year
        data_type: integer
        description: Year of birth; the latest one for the open age group.
      - {name: population_start, data_type: double, description: The cohort on 1 January.}
      - name: births
        data_type: double
        description: "Births, by the child's sex and origin, at age 0."
      - {name: deaths, data_type: double, description: Deaths.}
      - {name: immigration, data_type: double, description: Arrivals from outside the root.}
      - {name: emigration, data_type: double, description: Departures from the root.}
      - name: naturalisations
        data_type: double
        description: Gained by natives; negative for foreigners.
      - name: unexplained
        data_type: double
        description: Change that the flows do not explain; 0 in a projection.
      - {name: population_end, data_type: double, description: The cohort on 31 December.}

  - name: events
    description: >-
      Events in each finest region, by age at the event. Where a scenario or year is national only,
      the region is the root.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, age]}}
      - is_sound:
          arguments:
            columns: [deaths, immigration, emigration, moves_in, moves_out]
    columns:
      - *scenario
      - *region
      - *year
      - *sex
      - name: age
        data_type: integer
        description: Completed years at the event; 100 is 100 and over.
      - {name: deaths, data_type: double, description: Deaths.}
      - {name: immigration, data_type: double, description: Arrivals from outside the root.}
      - {name: emigration, data_type: double, description: Departures from the root.}
      - {name: moves_in, data_type: double, description: Arrivals from other finest regions.}
      - {name: moves_out, data_type: double, description: Departures to other finest regions.}

  - name: births
    description: >-
      Births in each finest region, by mother and by the child's sex. Where a scenario or year is
      national only, the region is the root.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, mother_origin, mother_age, sex]}}
      - is_sound:
          arguments:
            columns: [births]
    columns:
      - *scenario
      - *region
      - *year
      - name: mother_origin
        data_type: varchar
        description: "`native` or `foreign`; `all` where the data has no origin."
      - name: mother_age
        data_type: integer
        description: "Mother's completed years at the birth, 10 to 59."
      - {name: sex, data_type: varchar, description: "The child's: `female` or `male`."}
      - {name: births, data_type: double, description: Live births.}

  - name: moves
    description: >-
      Moves between finest regions. A pair with no row has none. Over 600 regions with no pairs in
      the data, they are between the regions of a higher level, and include those within each.
    data_tests:
      - has_key: {arguments: {key: [scenario, year, from_region, to_region]}}
      - is_sound:
          arguments:
            columns: [moves]
    columns:
      - *scenario
      - *year
      - {name: from_region, data_type: varchar, description: Code of the region left.}
      - {name: to_region, data_type: varchar, description: Code of the region entered.}
      - {name: moves, data_type: double, description: People who moved.}

  - name: border_moves
    description: >-
      Moves into and out of each region between the root and the finest, such as a community of
      provinces, by sex and cohort. Moves inside the region are left out.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, age]}}
      - is_sound: {arguments: {columns: [moves_in, moves_out]}}
    columns:
      - *scenario
      - *region
      - *year
      - *sex
      - {name: age, data_type: integer, description: Age on 31 December; 100 is 100 and over.}
      - {name: birth_year, data_type: integer, description: Year of birth.}
      - {name: moves_in, data_type: double, description: Arrivals from the rest of the root.}
      - {name: moves_out, data_type: double, description: Departures to the rest of the root.}
