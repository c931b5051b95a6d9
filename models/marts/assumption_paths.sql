select
    scenario, parameter, year + (component = 'population')::integer as year, region, sex, origin,
    value, is_binding
from {{ ref('cohortes', 'met_targets') }}
where {{ is_published() }}
