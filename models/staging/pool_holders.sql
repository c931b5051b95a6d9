select region as pool, is_finest, holder, holder_level
from {{ ref('cohortes', 'region_holders') }}
where region in (select pool from {{ ref('cohortes', 'move_pools') }})
