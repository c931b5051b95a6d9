models:
  - name: household_scenarios
    description: The scenarios and the past, with their settings and the last survey that each sees.
  - name: headship_groups
    description: Each scenario's age groups of heads.
  - name: headship_rows
    description: The survey's rows, for each scenario that sees them, in its groups.
  - name: surveyed_residents
    description: Each region's residents by origin and age, in the years of the survey.
  - name: headship_cells
    description: Persons, heads, respondents and residents by scenario, year, area, origin and age.
  - name: surveyed_headship
    description: Headship rates and coverage by scenario, survey year, area, origin and age.
  - name: last_headship
    description: The rates that the methods start from, for each year ahead.
  - name: size_propensities
    description: The last share and the trend of each household size, by area, sex and age.
  - name: stated_headship
    description: The stated factor and rate of each region, year, origin and age group.
  - name: occupancy
    description: The share of main homes, where empty or second homes are stated.
  - name: assumed_headship
    description: Headship rates by scenario, region, year, origin and age group.
  - name: steadied_headship
    description: The survey's rates, smoothed over age and years and shrunk by their sampling error.
  - name: counted_households
    description: The households that a census or register counted, by year and place.
  - name: counted_size_shares
    description: The counted shares of each size that a region takes.
  - name: past_headship
    description: Residents and rates in the years of counts and surveys.
  - name: household_levels
    description: The factors that bring the survey's households to the counted ones.
  - name: household_residents
    description: Each projected cell, with its people who live in households.
  - name: collective_totals
    description: Residents outside households, by scenario, region and year.
  - name: sized_households
    description: Households by size, before counted sizes are met.
  - name: propensity_households
    description: Households by size, as the propensities alone give them.
  - name: household_cells
    description: Households and dwellings of the finest regions and of the root.
  - name: household_notes
    description: What was pooled, borrowed or missing in the household surveys.
