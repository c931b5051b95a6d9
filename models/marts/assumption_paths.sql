select scenario, parameter, year, region, sex, origin, value, is_binding
from {{ ref('assumption_targets') }}
