-- The young keep their numbers in barracks, halls and prisons, and the old their share in homes.
select
    scenario, region, year, sex, origin, age,
    if(age < collective_shares_from, 0, least(rate, 1)) as collective_share,
    if(age < collective_shares_from, least(rate, 1) * population, 0) as collective_number
from {{ ref('cohortes', 'assumed_part_rates') }}
inner join {{ ref('cohortes', 'base_population') }} using (region, sex, origin)
inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
where measure = 'collective' and age between age_from and age_to
