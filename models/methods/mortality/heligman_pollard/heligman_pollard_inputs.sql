-- The last observed probabilities of dying, with what the final table must meet.
select
    scenario, region, sex, age, death_probability, aim,
    coalesce(limits.lowest_probability, 0) as lowest_probability,
    child_mortality_cut, midlife_hump_cut,
    if(sex = 'female', female_hump_cut, male_hump_cut) as hump_cut
from {{ ref('cohortes', 'logistic_history') }}
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
inner join {{ ref('cohortes', 'logistic_aims') }} using (scenario, sex)
left join (
    select sex, age, death_probability as lowest_probability
    from {{ ref('cohortes', 'input_limit_life_table') }}
) as limits using (sex, age)
where mortality_method = 'heligman_pollard'
qualify year = max(year) over (partition by scenario)
