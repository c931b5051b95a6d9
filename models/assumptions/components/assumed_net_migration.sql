{{ config(materialized='view') }}

-- Where a balance sets both flows, the engine keeps to it as the population changes. A forecast is
-- per person and includes moves. A balance that is `held` is a number of people, with abroad.
-- Where nobody is to move, arrivals from abroad must not make up for the moves.
select
    scenario, region, year,
    net_rate - if(moves_method = 'none', coalesce(net_moves_rate, 0), 0) as net_rate,
    null::double as held
from {{ method_step('combined_net_rates') }}
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
left join {{ ref('cohortes', 'recent_net_moves') }} using (scenario, region)
where immigration_method = emigration_method
union all
select scenario, region, year, net_rate, held from {{ ref('cohortes', 'held_balances') }}
