select distinct
    scenario, 'emigration' as topic, 'fallback' as kind,
    'the population has no origin: all emigration is the return of earlier arrivals.' as note
from {{ ref('cohortes', 'return_emigration') }}
where origin = 'all'
union all
select
    scenario, 'emigration' as topic, 'ignored' as kind,
    'the stated emigration replaces the returns of earlier arrivals.' as note
from {{ ref('cohortes', 'stg_scenarios') }}
semi join (
    from {{ ref('cohortes', 'stg_assumptions') }}
    where parameter in ('emigration', 'emigration_index')
) using (scenario)
anti join {{ ref('cohortes', 'return_emigration') }} using (scenario)
where emigration_method = 'returns'
