select name, value, reason
from {{ ref('threshold_values') }}
