select region as pool, is_finest, holder, holder_level
from {{ ref('region_holders') }}
where region in (select pool from {{ ref('move_pools') }})
