select scenario, parameter, year, region, sex, origin, age_from, age_to, value, stated_by
from {{ ref('stg_assumptions') }}
