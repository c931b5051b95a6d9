select distinct
    scenario, 'fertility' as topic, 'fallback' as kind,
    'births have no order before the base year: all are fitted together.' as note
from {{ ref('cohortes', 'order_trends') }}
where birth_order = 0
