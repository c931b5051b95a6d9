-- The root's deaths and exposure over the years that its trends are fitted to.
{% set methods = ['exponential', 'lee_carter', 'coherent'] %}

select
    scenario, mortality_method as method, region, recent.base_year, last_year, year, sex, age,
    lee_carter_observed_jump_off = 1 as starts_from_observed,
    smooth_risks_over_years = 1 as is_smoothed_over_years,
    fsum(deaths_at_age) as deaths, fsum(exposure) as exposure, {{ death_rate() }} as death_rate
from (
    {{ recent_history('mortality', methods, 'mortality_trend_window', lag=fit_lag('mortality')) }}
) as recent
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where is_root
group by all
