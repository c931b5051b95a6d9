select
    scenario, parameter, year, region, sex, origin, age_from, age_to,
    nullif(detail, '') as detail, is_vertex, value, stated_by, change
from (
    select * from {{ ref('cohortes', 'stg_assumptions') }}
    union all by name
    select * from {{ ref('cohortes', 'stg_changes') }}
)
where {{ is_published() }}
