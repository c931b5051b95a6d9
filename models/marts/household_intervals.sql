select scenario, region, year, p025, p10, p50, p90, p975
from {{ ref('simulation') }}
where measure = 'households'
