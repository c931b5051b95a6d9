-- Life expectancy in each year: a stated series if there is one, and otherwise the logistic curve.
with stated as (
    select
        past.scenario, past.sex, changes.year,
        past.life_expectancy + arg_max(difference, detail) as stated_value,
        past.life_expectancy + arg_max(final_difference, detail) as stated_aim
    from {{ ref('logistic_history') }} as past
    inner join {{ ref('stg_scenarios') }} using (scenario)
    inner join {{ ref('stated_changes') }} as changes
        on past.scenario = changes.scenario and changes.sex in (past.sex, 'all')
    where
        parameter = 'life_expectancy' and origin = 'all' and age = 0
        and past.year = base_year - 1 - mortality_fit_lag
    group by past.scenario, past.sex, changes.year, past.life_expectancy
)

select
    scenario, sex, year,
    coalesce(stated_value, life_expectancy) as life_expectancy,
    stated_aim,
    -- Null where the tables' weight is to be solved, so that they have this life expectancy.
    if(
        mortality_method = 'logistic' and solve_life_table_weight = 0 and stated_value is null,
        (life_expectancy - last_value) / nullif(horizon_value - last_value, 0), null
    ) as share_of_gain,
    horizon_value,
    is_straight and stated_value is null as is_fallback
from {{ ref('logistic_curves') }}
inner join {{ ref('logistic_horizons') }} using (scenario, sex)
inner join {{ ref('stg_scenarios') }} using (scenario)
left join stated using (scenario, sex, year)
