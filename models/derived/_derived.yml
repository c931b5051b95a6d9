models:
  - name: part_rates
    description: The given share of each part of the population, by region, sex, origin and age.
  - name: assumed_part_rates
    description: The same for each scenario and projected year.
  - name: derived_cells
    description: The persons in each part, for the finest regions and the root.
  - name: past_collective
    description: Residents outside households in the years of surveys and counts.
  - name: assumed_collective
    description: The share or the number of each projected cell that lives outside households.
  - name: capacity_per_person
    description: What a resident takes up of the dwellings, jobs or total that lead a scenario.
