select name, value, reason
from {{ ref('cohortes', 'threshold_values') }}
