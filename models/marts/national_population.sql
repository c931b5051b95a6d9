{{ config(materialized='view') }}

select scenario, year, sex, origin, age, year - age - 1 as birth_year, population
from {{ ref('cohortes', 'cells') }}
where is_national
