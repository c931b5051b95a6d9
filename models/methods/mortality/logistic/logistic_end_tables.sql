-- The two ends between which the age pattern moves, as death rates.
with tables as (
    select
        scenario, region, year, sex, age, death_rate, death_probability,
        smooth_risks_over_years = 1 as is_smoothed_over_years
    from {{ ref('cohortes', 'logistic_history') }}
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where mortality_method = 'logistic'
),

smoothed as (
    select * from ({{ smoothed_risks('tables') }})
    qualify year = max(year) over (partition by scenario)
),

brackets as (
    select
        scenario, sex, aim,
        coalesce(max(level) filter (where level <= aim), min(level)) as low,
        coalesce(min(level) filter (where level > aim), max(level)) as high
    from {{ ref('cohortes', 'logistic_aims') }}
    inner join {{ ref('cohortes', 'model_death_rates') }} using (sex)
    group by all
),

model_tables as (
    select
        scenario, sex, age,
        if(low = high, 0, (aim - low) / (high - low)) as weight,
        (1 - weight) * below.death_rate + weight * above.death_rate as model_rate
    from brackets
    inner join {{ ref('cohortes', 'model_death_rates') }} as below using (sex)
    inner join {{ ref('cohortes', 'model_death_rates') }} as above using (sex, age)
    where below.level = low and above.level = high
)

select
    scenario, region, sex, age,
    if(age < 100, {{ death_rate_from('twice') }}, death_rate) as first_rate,
    -- With no model table: rates halve up to age 65, and fall less and less, by a tenth at 100.
    coalesce(model_rate, first_rate * (0.5 + 0.4 * greatest(age - 65, 0) / 35)) as final_rate,
    model_rate is null as is_fallback
from smoothed
left join model_tables using (scenario, sex, age)
