{{ config(materialized='view') }}

select * from ({{ union_of('notes', ['scenario', 'topic', 'kind', 'note']) }})
union all
select
    scenario, 'projection' as topic, 'reconciled' as kind,
    format(
        'follows the supplied projection {}. Its flows are those of the scenario''s methods, '
        || 'adjusted as the table adjustments shows.', projection
    ) as note
from {{ ref('cohortes', 'stg_scenarios') }}
where projection is not null
union all
select
    scenario, if(component = 'mortality', 'deaths', component) as topic, 'ignored' as kind,
    format(
        'shock years are left out of the held rates: {}. Set keep_shock_years to 1 to keep them.',
        array_to_string(shock_years, ', ')
    ) as note
from {{ ref('cohortes', 'shock_windows') }}
union all
select distinct
    scenario, 'net_migration' as topic, 'estimated' as kind,
    'no file counts arrivals or departures, so their recent balance is what is held.' as note
from {{ ref('cohortes', 'held_balances') }}
union all
select
    scenario, 'derived' as topic, 'ignored' as kind,
    format('derived_trend_window is not used: {} has a single year.', detail) as note
from {{ ref('cohortes', 'stg_assumptions') }}
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
inner join {{ ref('cohortes', 'stg_parts') }} as parts
    on detail = parts.measure and parts.year <= base_year
where parameter = 'derived_trend_window'
group by scenario, detail
having count(distinct parts.year) < 2
union all
select
    scenario, 'projection' as topic, 'reconciled' as kind,
    format(
        'what is stated of {} shapes the scenario''s own run, '
        || 'and may give way to the projection {}.',
        string_agg(distinct parameter, ', ' order by parameter), projection
    ) as note
from {{ ref('cohortes', 'assumption_series') }}
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where projection is not null
group by scenario, projection
