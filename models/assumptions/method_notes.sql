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
union all
select distinct
    scenario, 'fertility' as topic, 'fallback' as kind,
    'births have no order before the base year: all are fitted together.' as note
from {{ ref('order_trends') }}
where birth_order = 0
union all
select
    scenario, 'immigration' as topic, 'fallback' as kind,
    if(
        count(year) = 0,
        'there is no world_zones table: arrivals are held.',
        'arrivals have no zones: each zone sends in proportion to its size.'
    ) as note
from {{ ref('stg_scenarios') }}
left join {{ ref('zone_growth') }} using (scenario)
where immigration_method = 'world_zones' and is_by_size is not false
group by scenario
union all
select
    scenario, 'moves' as topic, 'fallback' as kind,
    format(
        '{} regressions have too few years or are explosive: those indices are held.',
        count(distinct row(region, sex))
    ) as note
from {{ ref('regressed_moves_indices') }}
where is_held
group by scenario
union all
select distinct
    scenario, 'emigration' as topic, 'fallback' as kind,
    'the population has no origin: all emigration is the return of earlier arrivals.' as note
from {{ ref('return_emigration') }}
where origin = 'all'
