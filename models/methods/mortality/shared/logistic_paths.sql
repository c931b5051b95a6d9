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
        parameter = 'life_expectancy' and origin = 'all' and age = 0 and past.year = base_year - 1
    group by past.scenario, past.sex, changes.year, past.life_expectancy
)

select
    scenario, sex, year,
    coalesce(stated_value, life_expectancy) as life_expectancy,
    stated_aim,
    is_straight and stated_value is null as is_fallback
from {{ ref('logistic_curves') }}
left join stated using (scenario, sex, year)
