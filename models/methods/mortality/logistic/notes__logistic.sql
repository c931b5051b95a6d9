select distinct
    scenario, 'mortality' as topic, 'fallback' as kind,
    'no model life table: the age pattern moves towards a generic decline of its own rates.' as note
from {{ ref('cohortes', 'logistic_end_tables') }}
where is_fallback
union all
select
    scenario, 'mortality' as topic, 'fallback' as kind,
    'deaths have no birth year: each cohort''s are split between ages by the life table.' as note
from {{ ref('cohortes', 'stg_scenarios') }}
anti join {{ ref('cohortes', 'death_split_factors') }} using (scenario)
where mortality_method = 'logistic'
