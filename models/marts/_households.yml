models:
  - name: households
    description: >-
      Households on 1 January in each finest region, by the origin and age of their head. Where a
      scenario or year is national only, the region is the root.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, origin, age_from]}}
      - is_sound:
          arguments:
            columns: [households]
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "The scenario; `observed` is the past."}
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - &year {name: year, data_type: integer, description: Calendar year. A stock is that of 1 January.}
      - &origin
        name: origin
        data_type: varchar
        description: "`native` or `foreign`; `all` where the data has no origin."
      - {name: age_from, data_type: integer, description: Youngest age of the group.}
      - name: age_to
        data_type: integer
        description: Oldest age of the group; null if it is open.
      - {name: households, data_type: double, description: Households.}

  - name: headship_rates
    description: >-
      The rates behind `households`, for the same rows.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, origin, age_from]}}
      - is_sound:
          arguments:
            columns: [headship_rate, population]
    columns:
      - *scenario
      - *region
      - *year
      - *origin
      - {name: age_from, data_type: integer, description: Youngest age of the group.}
      - name: age_to
        data_type: integer
        description: Oldest age of the group; null if it is open.
      - name: headship_rate
        data_type: double
        description: Heads per person who lives in a household.
      - {name: population, data_type: double, description: Residents on 1 January.}
      - name: households_per_resident
        data_type: double
        description: "The rate, rescaled to the survey; null with no residents."

  - name: households_by_size
    description: >-
      Projected or counted households in each finest region, by their number of members. Where a
      scenario or year is national only, the region is the root.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, household_size]}}
      - is_sound:
          arguments:
            columns: [households]
    columns:
      - *scenario
      - *region
      - *year
      - name: household_size
        data_type: integer
        description: Members. The largest size is open if sizes were counted, and else taken as exact.
      - {name: households, data_type: double, description: Households.}

  - name: housing_demand
    description: >-
      Households and the dwellings that they need. One row per scenario, year and region at every
      level.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year]}}
      - is_sound:
          arguments:
            columns: [households, dwellings_needed]
    columns:
      - *scenario
      - *region
      - *year
      - {name: households, data_type: double, description: Households on 1 January.}
      - name: net_new_households
        data_type: double
        description: Change since the previous 1 January; null in a first year.
      - {name: mean_household_size, data_type: double, description: People per household.}
      - name: dwellings_needed
        data_type: double
        description: "Main homes, with the stated empty and second homes."
      - name: net_new_dwellings
        data_type: double
        description: Change since the previous 1 January; null in a first year.
      - name: household_population
        data_type: double
        description: Residents less those in the table `collective`.

  - name: household_change
    description: >-
      Why households changed since the previous 1 January, for every region at every level. The four
      causes add up exactly, and a parent's are the sums of its regions'.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year]}}
    columns:
      - *scenario
      - *region
      - *year
      - {name: net_new_households, data_type: double, description: The whole change.}
      - {name: population_size, data_type: double, description: Due to the number of residents.}
      - {name: age_structure, data_type: double, description: Due to their ages.}
      - name: origin_mix
        data_type: double
        description: Due to the share of each origin at each age.
      - name: headship
        data_type: double
        description: Due to households per resident of an age and origin.

  - name: derived_counts
    description: >-
      The parts of the population in the folder `derived`, such as the labour force, for every
      region at every level. A parent's figures are the sums of its regions'.
    data_tests:
      - has_key: {arguments: {key: [scenario, measure, region, year]}}
      - is_sound:
          arguments:
            columns: [persons]
    columns:
      - *scenario
      - {name: measure, data_type: varchar, description: "The part, by its file's name."}
      - *region
      - *year
      - {name: persons, data_type: double, description: People in it on 1 January.}
      - name: change
        data_type: double
        description: Since the previous 1 January; null in the past and in the base year.
      - {name: from_population, data_type: double, description: The change due to the residents.}
      - {name: from_rates, data_type: double, description: The change due to the rates.}
