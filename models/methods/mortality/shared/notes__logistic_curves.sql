select distinct
    scenario, 'mortality' as topic, 'fallback' as kind,
    format('no logistic curve fits {} life expectancy: it runs in a straight line.', sex) as note
from {{ ref('cohortes', 'logistic_paths') }}
where is_fallback
