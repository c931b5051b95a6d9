select scenario, parameter, year, region, sex, origin, value, stated_by
from {{ ref('stg_assumptions') }}
