{{ config(materialized='view') }}

select scenario, region, year, origin, age_from, nullif(age_to, 100) as age_to, households
from {{ ref('cohortes', 'household_cells') }}
where is_finest
