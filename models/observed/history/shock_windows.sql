-- The shock years that each scenario's held rates leave out. Holding a pandemic or a war for fifty
-- years would repeat it every five. A window that has no other year keeps them.
with windows as (
    select
        scenario, base_year, skipped_years,
        unnest(['mortality', 'immigration', 'emigration']) as component,
        unnest(['mortality', 'migration', 'migration']) as shocked,
        unnest([mortality_method, immigration_method, emigration_method]) as method,
        unnest([mortality_window, immigration_window, emigration_window]) as years
    from {{ ref('cohortes', 'stg_scenarios') }}
    where keep_shock_years = 0
),

years as (
    select scenario, windows.component, past.year, shocks.year is not null as is_shock
    from windows
    inner join (select distinct year from {{ ref('cohortes', 'past_levels') }}) as past
        on base_year - past.year between 1 and years
    left join {{ ref('cohortes', 'shock_years') }} as shocks
        on shocked = shocks.component and past.year = shocks.year
    where
        method in ('constant', 'supplied', 'coherent')
        and (past.year = base_year - 1 or not list_contains(skipped_years, past.year))
)

select
    scenario, component, list(year order by year) filter (where is_shock) as shock_years,
    max(year) filter (where not is_shock) as last_ordinary_year
from years
group by all
having bool_or(is_shock) and not bool_and(is_shock)
