-- Households by size are all the households, and hold the whole population.
with summed as (
    select
        scenario, region, year, fsum(households) as of_sizes,
        fsum(households * household_size) as persons
    from {{ ref('households_by_size') }}
    group by all
)

select *
from summed
left join {{ ref('housing_demand') }} using (scenario, region, year)
left join {{ ref('indicators') }} using (scenario, region, year)
where {{ differs('of_sizes', 'households') }} or {{ differs('persons', 'population') }}
