select scenario, year, sex, age, is_by_size, {{ rate('weight * growth', 'weight') }} as growth
from {{ ref('cohortes', 'zone_paths') }}
group by all
