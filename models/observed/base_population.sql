{{ config(materialized='view') }}

select region, sex, origin, age, population
from {{ ref('observed_counts') }}
where year = (select base_year from {{ ref('stg_build') }})
