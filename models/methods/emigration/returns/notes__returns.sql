select distinct
    scenario, 'emigration' as topic, 'fallback' as kind,
    'the population has no origin: all emigration is the return of earlier arrivals.' as note
from {{ ref('return_emigration') }}
where origin = 'all'
