-- The window's arrivals from other regions. They share out those who enter a pool of regions.
select scenario, region, fsum(moves_in) as arrivals
from ({{ recent_history('moves', none, 'moves_window') }})
where region in (select region from {{ ref('cohortes', 'move_pools') }} where pool <> region)
group by all
