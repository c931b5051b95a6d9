-- The part of each region's net migration that is internal moves. External flows give the rest.
select
    scenario, region, favg(net_moves) as net_moves,
    coalesce({{ rate('net_moves', 'exposure') }}, 0) as net_moves_rate
from {{ ref('cohortes', 'past_levels') }}
inner join {{ ref('cohortes', 'stg_scenarios') }} on year >= base_year - moves_window
group by all
