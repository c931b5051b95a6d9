select scenario, parameter, year, region, sex, origin, value, not yields as is_binding
from {{ ref('assumption_targets') }}
