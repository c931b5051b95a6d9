models:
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
  - name: household_population
    description: Residents who live in households, at every level.
