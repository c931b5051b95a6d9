models:
  - name: observed_cells
    description: >-
      The past by year, sex, origin and age, for the root (`is_national`) and the finest regions.
      Flows are by cohort, and by age at the event in the columns that end in `_at_age`.
      `step` is the part of `unexplained` that is a break or a change of borders.
  - name: observed_moves
    description: Past moves by pair of finest regions and class of sex, origin and age.
  - name: observed_parents
    description: The sums of the observed cells for each region between the root and the finest.
  - name: observed_counts
    description: The observed cells for every region at every level, with their exposure.
  - name: base_population
    description: Every region's residents on 1 January of the base year.
  - name: given_counts
    description: One row per count in the data set, with what the accounts hold for it.
  - name: birth_order_shares
    description: Each order's share of births, by area, year and age.
  - name: birth_order_areas
    description: The area whose birth orders each region takes.
  - name: tree_fertility
    description: Births and woman-years by year and age in the whole data set. Empty unless a part is built.
  - name: tree_levels
    description: Exposure, births, deaths and net migration by year, for every region of the data set.
  - name: past_levels
    description: Each region's yearly totals over the last 40 years, with the events expected of it.
  - name: observed_age_structure
    description: Each region's past population on 1 January, by broad group.
  - name: observed_vital_measures
    description: Each region's past events, fertility and life expectancy in a year.
  - name: accounts
    description: The completed and closed past. `part` tells cells, moves, notes, doubts, faults and the whole tree's totals apart.
  - name: past_doubts
    description: What the accounts found doubtful, one row for each region and year.
  - name: part_rates
    description: The given share of each part of the population, by region, sex, origin and age.
  - name: past_collective
    description: Residents outside households in the years of surveys and counts.
