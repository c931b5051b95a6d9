{{ config(materialized='view') }}

select scenario, year, region as from_region, to_region, sex, origin, age as age_from, age_to, moves
from {{ ref('cohortes', 'accounts') }}
where part = 'moves'
