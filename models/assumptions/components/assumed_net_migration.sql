{{ config(materialized='view') }}

-- Where a forecast of net migration sets both flows, the engine keeps to it as the population
-- changes.
select scenario, region, year, net_rate
from {{ ref('combined_net_rates') }}
inner join {{ ref('stg_scenarios') }} using (scenario)
where immigration_method = emigration_method
