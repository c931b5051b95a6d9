select
    scenario, based_on, description, stg_build.region, stg_build.base_year, years, regional_years,
    fertility_method, mortality_method, immigration_method, emigration_method, moves_method,
    headship_method, projection
from {{ ref('cohortes', 'stg_scenarios') }}
cross join {{ ref('cohortes', 'stg_build') }}
where {{ is_published() }}
union all by name
select
    'observed' as scenario, 'The past, completed from the data set.' as description,
    region, base_year
from {{ ref('cohortes', 'stg_build') }}
