{{ config(materialized='view') }}

-- Here the rates only share out, by age and origin, the total of `propensity_households`.
select scenario, area, years_ahead, origin, age_from, last_rate as rate
from {{ ref('cohortes', 'last_headship') }}
where headship_method = 'propensity'
