-- The two ends between which the age pattern moves, as death rates.
{% set series = ['scenario', 'sex'] %}
{% set reach = 'greatest(least(2, age - 1, 99 - age), 0)' %}

with last_table as (
    select scenario, region, sex, age, death_rate, death_probability
    from {{ ref('logistic_history') }}
    inner join {{ ref('stg_scenarios') }} using (scenario)
    where year = base_year - 1
),

-- Infants and the open group are unlike their neighbours, and stay out of the averages. The
-- window shrinks on both sides near them: cut on one side, it would bias a curve this steep.
smoothed_once as (
    select *, {{ moving_average_over_age('death_probability', series, reach) }} as once
    from last_table
),

smoothed_twice as (
    select *, {{ moving_average_over_age('once', series, reach) }} as twice
    from smoothed_once
),

aims as (
    select
        scenario, sex,
        coalesce(arg_max(life_expectancy, year) filter (where is_stated), max(horizon_value)) as aim
    from {{ ref('logistic_paths') }}
    inner join {{ ref('logistic_horizons') }} using (scenario, sex)
    group by all
),

brackets as (
    select
        scenario, sex, aim,
        coalesce(max(level) filter (where level <= aim), min(level)) as low,
        coalesce(min(level) filter (where level > aim), max(level)) as high
    from aims
    inner join {{ ref('model_death_rates') }} using (sex)
    group by all
),

model_tables as (
    select
        scenario, sex, age,
        if(low = high, 0, (aim - low) / (high - low)) as weight,
        (1 - weight) * below.death_rate + weight * above.death_rate as model_rate
    from brackets
    inner join {{ ref('model_death_rates') }} as below using (sex)
    inner join {{ ref('model_death_rates') }} as above using (sex, age)
    where below.level = low and above.level = high
)

select
    scenario, region, sex, age,
    if(age < 100, {{ death_rate_from('twice') }}, death_rate) as first_rate,
    -- With no model table: rates halve up to age 65, and fall less and less, by a tenth at 100.
    coalesce(model_rate, first_rate * (0.5 + 0.4 * greatest(age - 65, 0) / 35)) as final_rate,
    model_rate is null as is_fallback
from smoothed_twice
left join model_tables using (scenario, sex, age)
