-- Households by size are all the households, and hold everyone who lives in one. Where sizes were
-- counted the largest is open, and holds whoever is left.
with summed as (
    select
        scenario, region, year, fsum(households) as of_sizes,
        fsum(households * household_size) as persons
    from {{ ref('cohortes', 'households_by_size') }}
    group by all
)

select *
from summed
left join {{ ref('cohortes', 'housing_demand') }} using (scenario, region, year)
where
    {{ differs('of_sizes', 'households') }}
    or (
        {{ differs('persons', 'household_population') }}
        and not exists (select 1 from {{ ref('cohortes', 'counted_size_shares') }})
    )
