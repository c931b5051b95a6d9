select
    scenario, parameter, year, region, sex, origin, age_from, age_to,
    nullif(detail, '') as detail, is_vertex, value, stated_by
from {{ ref('cohortes', 'stg_assumptions') }}
where {{ is_published() }}
