-- What is stated of each cell's headship. Factors multiply. Of several rates, the one about the
-- narrowest region, origin and ages holds, and is reached from the cell's last rate.
{% set narrowness = "(holder_level, stated.origin <> 'all', stated.age_from - stated.age_to)" %}

select
    stated.scenario, region_holders.region, year, origins.origin, age_groups.age_from,
    product(value) filter (where measure = 'factor') as factor,
    arg_max(value, {{ narrowness }}) filter (where measure = 'rate') as stated_rate,
    arg_max(start_weight, {{ narrowness }}) filter (where measure = 'rate') as start_weight,
    ({{ all_changes('headship_rate') }}) as rate_change,
    ({{ all_changes('headship_factor') }}) as factor_change
from {{ ref('cohortes', 'stated_values') }} as stated
inner join {{ ref('cohortes', 'region_holders') }} as region_holders on stated.region = holder
inner join {{ ref('cohortes', 'headship_groups') }} as age_groups
    on
        stated.scenario = age_groups.scenario
        and age_groups.age_from between stated.age_from and stated.age_to
inner join (values ('all'), ('native'), ('foreign')) as origins (origin)
    on stated.origin in (origins.origin, 'all')
where component = 'headship'
group by stated.scenario, region_holders.region, year, origins.origin, age_groups.age_from
