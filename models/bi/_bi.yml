# These become the schema `bi` of a release, and of PostgreSQL. So their SQL is what both can run,
# with no Jinja but `ref`.
models:
  - name: bi_population
    description: Residents by sex, origin and age group. Choose one scenario and year, and sum.
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "Choose one: never sum over scenarios. `observed` is the past."}
      - &year {name: year, data_type: integer, description: "Never sum a population or households over years."}
      - &date {name: date, data_type: date, description: "The day of the year's stock, and the first of its flows."}
      - &region {name: region, data_type: varchar, description: "Code of the region. It is the root's where a year has no regions."}
      - &name {name: region_name, data_type: varchar, description: Name of the region.}
      - &root {name: root_name, data_type: varchar, description: Name of the whole territory.}
      - &level_1 {name: level_1_name, data_type: varchar, description: "The region of level 1 that holds it, or itself; null below its own."}
      - &level_2 {name: level_2_name, data_type: varchar, description: "The region of level 2 that holds it, or itself; null below its own."}
      - &level_3 {name: level_3_name, data_type: varchar, description: "The region of level 3 that holds it, or itself; null below its own."}
      - &level_4 {name: level_4_name, data_type: varchar, description: "The region of level 4 that holds it, or itself; null below its own."}
      - &level_5 {name: level_5_name, data_type: varchar, description: "The region of level 5 that holds it, or itself; null below its own."}
      - {name: sex, data_type: varchar, description: "`female` or `male`."}
      - &origin {name: origin, data_type: varchar, description: "`native` or `foreign`; `all` where the data has no origin."}
      - &group {name: age_group, data_type: varchar, description: "Such as 05-09. It sorts as text."}
      - &age {name: age_from, data_type: integer, description: Youngest age of the row.}
      - {name: population, data_type: double, description: Residents.}

  - name: bi_flows
    description: Births, deaths and migration in each year. Choose one scenario, and sum.
    columns:
      - *scenario
      - *year
      - *date
      - *region
      - *name
      - *root
      - *level_1
      - *level_2
      - *level_3
      - *level_4
      - *level_5
      - {name: births, data_type: double, description: Births.}
      - {name: deaths, data_type: double, description: Deaths.}
      - {name: immigration, data_type: double, description: Arrivals from outside the whole territory.}
      - {name: emigration, data_type: double, description: Departures from the whole territory.}
      - {name: net_moves, data_type: double, description: "Moves from other regions less moves to them; 0 in all."}
      - {name: natural_growth, data_type: double, description: Births less deaths.}
      - {name: net_migration, data_type: double, description: "Arrivals less departures, moves included."}

  - name: bi_households
    description: Households by the origin and age of their head. Choose one scenario and year, and sum.
    columns:
      - *scenario
      - *year
      - *date
      - *region
      - *name
      - *root
      - *level_1
      - *level_2
      - *level_3
      - *level_4
      - *level_5
      - *origin
      - *group
      - *age
      - {name: households, data_type: double, description: Households.}

  # Its figures take their comments from `indicators`.
  - name: bi_indicators
    description: >-
      Totals, rates and shares of every level of region. Each level holds everyone, so never sum over
      levels; and never sum a rate or a share. For sums use bi.population and bi.flows.
    columns:
      - {name: choose_one_level, data_type: varchar, description: "Filter on one: a sum over levels counts everyone several times."}
      - {name: level, data_type: integer, description: "0 for the whole territory. Never sum over levels."}
      - {name: is_finest, data_type: boolean, description: The region has none under it.}
      - *scenario
      - *year
      - *date
      - *region
      - *name
      - *root
      - *level_1
      - *level_2
      - *level_3
      - *level_4
      - *level_5
