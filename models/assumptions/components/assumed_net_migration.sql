{{ config(materialized='view') }}

-- Where a balance sets both flows, the engine keeps to it as the population changes. A forecast is
-- per person and includes moves. A balance that is `held` is a number of people, with abroad.
select scenario, region, year, net_rate, null::double as held
from {{ ref('combined_net_rates') }}
inner join {{ ref('stg_scenarios') }} using (scenario)
where immigration_method = emigration_method
union all
select scenario, region, year, net_rate, held from {{ ref('held_balances') }}
