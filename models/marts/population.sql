{{ config(materialized='view') }}

select scenario, region, year, sex, origin, age, year - age - 1 as birth_year, population
from {{ ref('cohortes', 'cells') }}
where not is_national
