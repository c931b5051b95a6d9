select region, name, parent, move_pool
from {{ ref('cohortes', 'input_regions') }}
left join ({{ loaded('move_pools', 'plan') }}) using (region)
order by position
