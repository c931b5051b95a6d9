select distinct
    scenario, 'mortality' as topic, 'fallback' as kind,
    'no model life table: the age pattern moves towards a generic decline of its own rates.' as note
from {{ ref('logistic_end_tables') }}
where is_fallback
union all
select distinct
    scenario, 'mortality' as topic, 'fallback' as kind,
    format('no logistic curve fits {} life expectancy: it runs in a straight line.', sex) as note
from {{ ref('logistic_paths') }}
where is_fallback
union all
select
    scenario, 'mortality' as topic, 'fallback' as kind,
    'deaths have no birth year: each cohort''s are split between ages by the life table.' as note
from {{ ref('stg_scenarios') }}
anti join {{ ref('death_split_factors') }} using (scenario)
where mortality_method = 'logistic'
union all
select
    scenario, 'projection' as topic, 'reconciled' as kind,
    format(
        'follows the supplied projection {}. Its flows are those of the scenario''s methods, '
        || 'with the difference counted as immigration and emigration.', projection
    ) as note
from {{ ref('stg_scenarios') }}
where projection is not null
