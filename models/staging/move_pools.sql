-- Moves are counted between finest regions, or between wider ones if those are too many to pair.
select region, move_pool as pool
from {{ ref('cohortes', 'stg_regions') }}
where move_pool is not null
