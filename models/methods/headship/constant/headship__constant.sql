{{ config(materialized='view') }}

-- The latest survey's rates, held.
select scenario, area, years_ahead, origin, age_from, last_rate as rate
from {{ ref('cohortes', 'last_headship') }}
where headship_method = 'constant'
