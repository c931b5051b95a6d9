{{ config(materialized='view') }}

select region, sex, origin, age, population
from {{ ref('cohortes', 'observed_counts') }}
where year = (select base_year from {{ ref('cohortes', 'stg_build') }})
