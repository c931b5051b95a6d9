models:
  - name: fertility_rates
    description: >-
      Period fertility of every region at every level, by origin and age of the mother.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, origin, age]}}
      - is_sound:
          arguments:
            columns: [woman_years, rate]
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "The scenario; `observed` is the past."}
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - &year {name: year, data_type: integer, description: Calendar year. A stock is that of 1 January.}
      - {name: origin, data_type: varchar, description: "`native`, `foreign`, or `all` for both."}
      - {name: age, data_type: integer, description: "Mother's completed years, 10 to 59."}
      - name: woman_years
        data_type: double
        description: "Exposure: the mean of two 1 January stocks."
      - {name: rate, data_type: double, description: Births per woman-year; 0 without exposure.}

  - name: life_tables
    description: >-
      Period life tables of every region at every level, from its summed counts.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, age]}}
      - is_sound:
          arguments:
            columns: [death_rate, death_probability, survivors, person_years, life_expectancy]
    columns:
      - *scenario
      - *region
      - *year
      - {name: sex, data_type: varchar, description: "`female`, `male`, or `all` for both."}
      - &age {name: age, data_type: integer, description: Completed years; 100 is 100 and over.}
      - name: exposure
        data_type: double
        description: "Person-years: the mean of two 1 January stocks."
      - name: death_rate
        data_type: double
        description: "Deaths per person-year (mx), 3 at most."
      - name: death_probability
        data_type: double
        description: Probability of dying before the next age (qx).
      - name: survivors
        data_type: double
        description: "Alive at this age, of 100,000 born (lx)."
      - {name: person_years, data_type: double, description: Years that they live at this age (Lx).}
      - {name: life_expectancy, data_type: double, description: Years left at this age (ex).}
      - name: is_standard
        data_type: boolean
        description: "Whether the rate was unknown, and a standard one stands in."

  - name: migration_indices
    description: >-
      Synthetic indices of migration (ISM) of every region at every level: the sum of the rates over
      all cohorts, or how often someone would leave in a lifetime.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, origin]}}
      - is_sound:
          arguments:
            columns: [emigration_index, moves_index]
    columns:
      - *scenario
      - *region
      - *year
      - {name: sex, data_type: varchar, description: "`female`, `male`, or `all` for both."}
      - {name: origin, data_type: varchar, description: "`native`, `foreign`, or `all` for both."}
      - {name: emigration_index, data_type: double, description: Departures from the root.}
      - name: moves_index
        data_type: double
        description: Moves to another finest region; 0 in a national-only year.

  - name: migration_calendars
    description: >-
      Smoothed age patterns of migration, for every region at every level. Each sums to 1 over age,
      or is null where nobody migrated.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, origin, age]}}
    columns:
      - *scenario
      - *region
      - *year
      - &sex {name: sex, data_type: varchar, description: "`female` or `male`."}
      - &origin
        name: origin
        data_type: varchar
        description: "`native` or `foreign`; `all` where the data has no origin."
      - {name: age, data_type: integer, description: Age on 31 December; 100 is 100 and over.}
      - name: immigration_calendar
        data_type: double
        description: Share of the arrivals.
        data_tests:
          - sums_to_one: {arguments: {per: [scenario, region, year, sex, origin]}}
      - name: emigration_calendar
        data_type: double
        description: Share of the emigration index.
        data_tests:
          - sums_to_one: {arguments: {per: [scenario, region, year, sex, origin]}}
      - name: moves_calendar
        data_type: double
        description: Share of the moves index.
        data_tests:
          - sums_to_one: {arguments: {per: [scenario, region, year, sex, origin]}}

  - name: destination_shares
    description: >-
      Where those who leave a region go, among the other regions of its level.
    data_tests:
      - has_key: {arguments: {key: [scenario, year, level, from_region, to_region]}}
      - is_sound:
          arguments:
            columns: [share]
    columns:
      - *scenario
      - *year
      - {name: level, data_type: integer, description: Level of the two regions.}
      - {name: from_region, data_type: varchar, description: Code of the region left.}
      - {name: to_region, data_type: varchar, description: Code of the region entered.}
      - name: share
        data_type: double
        description: "Share of the region's `moves_out` in `indicators`."
        data_tests:
          - sums_to_one: {arguments: {per: [scenario, year, level, from_region]}}
