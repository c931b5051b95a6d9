models:
  - name: headship_cells
    description: Persons, heads, respondents and residents by scenario, year, area, origin and age.
  - name: headship_groups
    description: Each scenario's age groups of heads.
  - name: headship_rows
    description: The survey's rows, for each scenario that sees them, in its groups.
  - name: household_scenarios
    description: The scenarios and the past, with their settings and the last survey that each sees.
  - name: last_headship
    description: The rates that the methods start from, for each year ahead.
  - name: size_propensities
    description: The last share and the trend of each household size, by area, sex and age.
  - name: steadied_headship
    description: The survey's rates, smoothed over age and years and shrunk by their sampling error.
  - name: surveyed_headship
    description: Headship rates and coverage by scenario, survey year, area, origin and age.
  - name: surveyed_residents
    description: Each region's residents by origin and age, in the years of the survey.
  - name: counted_households
    description: The households that a census or register counted, by year and place.
  - name: counted_size_shares
    description: The counted shares of each size that a region takes.
  - name: household_levels
    description: The factors that bring the survey's households to the counted ones.
  - name: past_headship
    description: Residents and rates in the years of counts and surveys.
