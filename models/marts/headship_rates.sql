{{ config(materialized='view') }}

select
    scenario, region, year, origin, age_from, nullif(age_to, 100) as age_to, headship_rate,
    population, households / nullif(population, 0) as households_per_resident
from {{ ref('cohortes', 'household_cells') }}
where is_finest
