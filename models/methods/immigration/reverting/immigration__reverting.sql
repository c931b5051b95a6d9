{{ config(materialized='view') }}

-- The recent pattern of arrivals, at the level that gives the path of net migration.
select scenario, region, year, sex, origin, age, rate * residents * factor as immigrants
from {{ ref('migration_patterns') }}
inner join {{ ref('reverting_factors') }} using (scenario, region)
inner join {{ ref('stg_scenarios') }} using (scenario)
where flow = 'immigration' and immigration_method = 'reverting'
