models:
  - name: household_scenarios
    description: The scenarios and the past, with their settings and the last survey that each sees.
  - name: headship_groups
    description: Each scenario's age groups of heads.
  - name: headship_rows
    description: The survey's rows, for each scenario that sees them, in its groups.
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
  - name: dwellings_per_person
    description: Dwellings needed per resident, in housing-led scenarios.
  - name: propensity_households
    description: Households by size, as the propensities alone give them.
  - name: household_cells
    description: Households and dwellings of the finest regions and of the root.
  - name: household_notes
    description: What was pooled, borrowed or missing in the household surveys.
