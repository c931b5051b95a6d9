-- Life expectancy in each year: a stated series if there is one, and otherwise the logistic curve.
with last_observed as (
    -- A stated series starts from the year before the base year, even if the fit leaves it out.
    select sex, if(sex = 'female', life_expectancy_female, life_expectancy_male) as start_value
    from {{ ref('cohortes', 'observed_vital_measures') }}
    inner join {{ ref('cohortes', 'stg_build') }} using (region)
    cross join (values ('female'), ('male')) as sexes (sex)
    where year = base_year - 1
),

stated as (
    select
        scenario, last_observed.sex, year,
        start_value + arg_max(difference, detail) as stated_value,
        start_value + arg_max(final_difference, detail) as stated_aim
    from last_observed
    inner join {{ ref('cohortes', 'stated_changes') }} as changes
        on changes.sex in (last_observed.sex, 'all')
    where parameter = 'life_expectancy' and origin = 'all'
    group by scenario, last_observed.sex, year, start_value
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
from {{ ref('cohortes', 'logistic_curves') }}
inner join {{ ref('cohortes', 'logistic_horizons') }} using (scenario, sex)
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
left join stated using (scenario, sex, year)
