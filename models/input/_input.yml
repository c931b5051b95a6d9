# The tables of docs/data-sets.md, read and checked. Rows of totals are gone, labels and codes have
# one spelling, and ages end at 100+.
models:
  - name: input_regions
    description: The tree of regions. One row per region.
    columns:
      - {name: position, data_type: integer, description: "Its place in the table, from 1."}
      - {name: region, data_type: varchar, description: "Its code."}
      - {name: name, data_type: varchar, description: "Its name, or else its code."}
      - {name: parent, data_type: varchar, description: "The region that holds it. Null in the root."}

  - name: input_population
    description: Residents on the reference date, at any grain.
    columns: &stock_or_flow
      - &file {name: file, data_type: varchar, description: "The file, model or seed that the row came from."}
      - &line {name: line, data_type: integer, description: "Its line in that file, or its row."}
      - &year {name: year, data_type: integer, description: "Null in a rate or weight that serves every year."}
      - &region {name: region, data_type: varchar, description: "A code at any level. Null is the root."}
      - &sex {name: sex, data_type: varchar, description: "`female` or `male`. Null is both."}
      - &origin {name: origin, data_type: varchar, description: "`native` or `foreign`. Null is both."}
      - &age_from {name: age_from, data_type: integer, description: "Youngest age of the row. Null is all ages."}
      - &age_to {name: age_to, data_type: integer, description: "Oldest age of the row. 100 stands for 100 and over."}
      - &birth_order {name: birth_order, data_type: integer, description: "The child's place among its mother's births."}
      - &birth_year {name: birth_year, data_type: integer, description: "Year of birth."}
      - &zone {name: zone, data_type: varchar, description: "The part of the world that migrants come from."}
      - &count {name: count, data_type: double, description: "People or events. It is met. A row has one of count, rate and weight."}
      - &rate {name: rate, data_type: double, description: "Events per person-year."}
      - &weight {name: weight, data_type: double, description: "A figure that gives only a shape."}

  - name: input_births
    description: Births in the year. Age and origin are the mother's, and sex is the child's.
    columns: *stock_or_flow

  - name: input_deaths
    description: Deaths in the year, by age at death.
    columns: *stock_or_flow

  - name: input_immigration
    description: Arrivals across the border of the root.
    columns: *stock_or_flow

  - name: input_emigration
    description: Departures across the border of the root.
    columns: *stock_or_flow

  - name: input_net_migration
    description: Arrivals less departures. A region's is its whole balance, moves included.
    columns: *stock_or_flow

  - name: input_naturalisations
    description: Foreigners who take the nationality.
    columns: *stock_or_flow

  - name: input_unregistered_emigration
    description: Foreigners' departures that the table `register` shows only as deletions.
    columns: *stock_or_flow

  - name: input_moves
    description: Moves between regions.
    columns:
      - *file
      - *line
      - *year
      - &from_region {name: from_region, data_type: varchar, description: "The region that is left. Null is any."}
      - &to_region {name: to_region, data_type: varchar, description: "The region that is entered. Null is any."}
      - *sex
      - *origin
      - *age_from
      - *age_to
      - *birth_order
      - *birth_year
      - *zone
      - *count
      - *rate
      - *weight

  - name: input_region_changes
    description: People who changed region because a border moved.
    columns:
      - *file
      - *line
      - {name: year, data_type: integer, description: "The first year whose stock has the new border."}
      - {name: from_region, data_type: varchar, description: "The region that gives people up."}
      - {name: to_region, data_type: varchar, description: "The region that takes them."}
      - {name: share, data_type: double, description: "The share of the first region's people that is taken."}

  - name: input_breaks
    description: Years in which a table's source or definition changed.
    columns:
      - {name: year, data_type: integer, description: "The first year of the new series."}
      - {name: topic, data_type: varchar, description: "The table."}
      - *region

  - name: input_headship
    description: Heads of household among residents, from a survey or census.
    columns:
      - *file
      - *line
      - *year
      - *region
      - *sex
      - *origin
      - &education {name: education, data_type: varchar, description: "`primary`, `secondary` or `tertiary`. Null is all."}
      - *age_from
      - *age_to
      - &persons {name: persons, data_type: double, description: "Residents of households."}
      - {name: heads, data_type: double, description: "Those of them who head a household."}
      - &sample_size {name: sample_size, data_type: double, description: "People interviewed. Null if it is not known."}
      - {name: is_unweighted, data_type: boolean, description: "Whether the survey's persons are too far from the residents to be anything but a sample's counts."}

  - name: input_household_sizes
    description: Residents by the size of their household, from a survey or census.
    columns:
      - *file
      - *line
      - *year
      - *region
      - *sex
      - *origin
      - *education
      - *age_from
      - *age_to
      - &household_size {name: household_size, data_type: integer, description: "Members of the household. Null is all sizes."}
      - *persons
      - *sample_size

  - name: input_households
    description: Counted households.
    columns:
      - *file
      - *line
      - *year
      - *region
      - *household_size
      - {name: households, data_type: double, description: "Their number."}

  - name: input_parts
    description: Parts of the population, from `collective` and the tables of `derived`.
    columns:
      - {name: measure, data_type: varchar, description: "`collective`, or the name of the derived table."}
      - *file
      - *line
      - *year
      - *region
      - *sex
      - *origin
      - *age_from
      - *age_to
      - &kind {name: kind, data_type: varchar, description: "`count` or `rate`: the column that held the value."}
      - &value {name: value, data_type: double, description: "The count or the rate."}

  - name: input_projections
    description: Populations that were projected elsewhere.
    columns:
      - {name: topic, data_type: varchar, description: "The name of the projection."}
      - *file
      - *line
      - *year
      - *region
      - *sex
      - *origin
      - *age_from
      - *age_to
      - *kind
      - *value

  - name: input_supplied
    description: An office's future events or rates. Probabilities of dying have become rates.
    columns:
      - {name: supplied, data_type: varchar, description: "The name of the folder."}
      - {name: topic, data_type: varchar, description: "The table."}
      - *file
      - *line
      - *year
      - *region
      - *to_region
      - *sex
      - *origin
      - *age_from
      - *age_to
      - *kind
      - *value

  - name: input_model_life_tables
    description: Model life tables, towards which the method `logistic` moves.
    columns:
      - {name: family, data_type: varchar, description: "The family of tables."}
      - *sex
      - {name: life_expectancy, data_type: double, description: "The table's life expectancy at birth."}
      - {name: age, data_type: integer, description: "Single age."}
      - {name: death_rate, data_type: double, description: "Deaths per person-year."}

  - name: input_limit_life_table
    description: The lowest mortality that the method `heligman_pollard` reaches.
    columns:
      - *sex
      - {name: age, data_type: integer, description: "Single age."}
      - {name: death_probability, data_type: double, description: "Of dying before the next birthday."}

  - name: input_world_zones
    description: The past and projected population of the parts of the world.
    columns:
      - *zone
      - *year
      - *sex
      - *age_from
      - *age_to
      - {name: people, data_type: double, description: "Residents."}

  - name: input_years_lived
    description: The part of a year that those who die at each age have lived.
    columns:
      - *year
      - *sex
      - {name: age, data_type: integer, description: "Single age."}
      - {name: years_lived, data_type: double, description: "From 0 to 1."}
