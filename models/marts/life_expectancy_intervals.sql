select scenario, region, year, sex, p025, p10, p50, p90, p975
from {{ ref('cohortes', 'calibrated_intervals') }}
where measure = 'life_expectancy'
