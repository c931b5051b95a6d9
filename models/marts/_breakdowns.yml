models:
  - name: life_expectancy_gains
    description: >-
      What each group of ages adds to life expectancy at birth since the last observed year. One row
      per scenario, region, year, sex and group. The root has every year, and other regions those
      divisible by five.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, sex, age_from]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "The scenario; `observed` is the past."}
      - &region {name: region, data_type: varchar, description: "Code of the region; see `regions`."}
      - &year {name: year, data_type: integer, description: Calendar year.}
      - {name: sex, data_type: varchar, description: "`female`, `male` or `all`."}
      - {name: age_from, data_type: integer, description: "First age of the group: 0, 1, 10, 20 and so on."}
      - {name: age_to, data_type: integer, description: Its last age; null for 100 and over.}
      - {name: since_year, data_type: integer, description: The last observed year before the base year.}
      - name: gain
        data_type: double
        description: >-
          Years of life. The groups add up to life expectancy in `year` less that in `since_year`, so
          past progress is negative.

  - name: immigration_by_zone
    description: >-
      The root's projected arrivals by the zone of the world that they come from, under the method
      `world_zones`. One row per scenario, year and zone.
    data_tests:
      - has_key: {arguments: {key: [scenario, year, zone]}}
      - is_sound: {arguments: {columns: [immigration]}}
    columns:
      - *scenario
      - *year
      - {name: zone, data_type: varchar, description: "The zone, as `world_zones` names it."}
      - name: immigration
        data_type: double
        description: Arrivals. The zones add up to the root's in `indicators`.
      - {name: share, data_type: double, description: The zone's share of the year's arrivals.}

  - name: period_fertility
    description: >-
      Each year's fertility by birth order, as if one woman lived through its rates. One row per
      scenario, region at every level, year and order.
    data_tests:
      - has_key: {arguments: {key: [scenario, region, year, birth_order]}}
      - is_sound: {arguments: {columns: [total_fertility]}}
    columns:
      - *scenario
      - *region
      - *year
      - name: birth_order
        data_type: varchar
        description: "`all`, and `1`, `2`, `3` and `4+` where the data has orders."
      - {name: total_fertility, data_type: double, description: Children of this order per woman.}
      - {name: mean_age, data_type: double, description: Mean age at those births.}
      - name: parity_progression
        data_type: double
        description: >-
          Share of those with one child fewer who have this one. It can pass 1 in a year when births
          are brought forward or put off.
      - name: pooled_progression
        data_type: double
        description: >-
          The same for this order and the later ones together. On the row of order 3, from two or more
          children to another.
