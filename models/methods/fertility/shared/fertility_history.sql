-- Recent rates, for the methods that follow trends: by origin, or for all women together. Cells
-- with few births are shrunk towards the root's rate, so that no region starts from noise.
with recent as (
    {{ recent_history(
        'fertility', ['beta', 'age_trends', 'cohort_trends'],
        'greatest(regional_trend_window, fertility_trend_window + 1)', with_parents=true,
        lag="if(fertility_method = 'beta', 0, %s)" % fit_lag('fertility')
    ) }}
),

yearly as (
    select
        scenario, fertility_method as method, region, is_root, is_parent, recent.base_year,
        last_year, year, age,
        if(method = 'beta' or fertility_by_origin = 1, recent.origin, 'all') as origin,
        fsum(births_at_age) as births,
        fsum(exposure) filter (where sex = 'female') as women,
        coalesce({{ fertility_rate() }}, 0) as observed_rate
    from recent
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    inner join {{ ref('cohortes', 'scenario_regions') }}
        using (scenario, region, is_root, last_year)
    where age between 10 and 59 and (method = 'cohort_trends' or not is_parent)
    group by all
),

of_root as (
    select scenario, year, origin, age, observed_rate as root_rate
    from yearly
    where is_root
)

select
    scenario, method, region, is_root, base_year, last_year, year, origin, age,
    if(is_root, observed_rate, {{ shrunk_rate('births', 'women', 'root_rate') }}) as rate
from yearly
inner join of_root using (scenario, year, origin, age)
