-- The life expectancy that each sex is to reach, and when: as stated, or by a steady gain over
-- 50 years. A horizon stated of both sexes together gives each the same gain.
with last_observed as (
    select scenario, sex, max(year) as fitted_until, arg_max(life_expectancy, year) as last_value
    from {{ ref('cohortes', 'logistic_history') }}
    where age = 0
    group by all
),

means as (
    select scenario, sex, last_value from last_observed
    union all
    select scenario, 'all' as sex, favg(last_value) as last_value from last_observed group by all
),

stated as (
    select scenario, sex as stated_sex, year, value - last_value as gain
    from {{ ref('cohortes', 'stg_assumptions') }}
    inner join means using (scenario, sex)
    where parameter = 'horizon_life_expectancy'
),

chosen as (
    select last_observed.*, year, gain
    from last_observed
    left join stated on last_observed.scenario = stated.scenario and stated_sex in (sex, 'all')
    qualify
        row_number() over (
            partition by last_observed.scenario, sex order by stated_sex = 'all', year desc
        ) = 1
)

select
    scenario, sex, last_value,
    base_year + years - 1 as last_year,
    coalesce(year, fitted_until + 50) as horizon_year,
    last_value + coalesce(gain, 50 * life_expectancy_gain) as horizon_value,
    if(sex = 'female', female_gap_years, male_gap_years) as gap_years,
    life_expectancy_floor, life_expectancy_ceiling
from chosen
left join ({{ stated_constant('life_expectancy_floor') }}) using (scenario, sex)
left join (
    select * exclude (region) from ({{ stated_constant('life_expectancy_ceiling') }})
) using (scenario, sex)
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
