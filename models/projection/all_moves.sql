select scenario, year, from_region, to_region, fsum(moves) as moves
from {{ ref('cohortes', 'observed_moves') }}
group by all
union all
select scenario, year, region as from_region, to_region, moves
from {{ ref('cohortes', 'projection') }}
where part = 'moves'
