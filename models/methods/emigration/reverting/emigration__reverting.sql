{{ config(materialized='view') }}

-- Recent emigration rates, at the level that gives the path of net migration.
select scenario, region, year, sex, origin, age, least(rate / factor, 2) as rate
from {{ ref('migration_patterns') }}
inner join {{ ref('reverting_factors') }} using (scenario, region)
inner join {{ ref('stg_scenarios') }} using (scenario)
where flow = 'emigration' and emigration_method = 'reverting'
