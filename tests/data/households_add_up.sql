-- Every level of housing demand is the sum of its households, and its change that of its causes.
with summed as (
    select scenario, holder as region, year, fsum(households) as of_parts
    from {{ ref('cohortes', 'households') }}
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    group by all
),

causes as (
    select scenario, region, year, population_size + age_structure + origin_mix + headship as change
    from {{ ref('cohortes', 'household_change') }}
)

select *
from {{ ref('cohortes', 'housing_demand') }}
full join summed using (scenario, region, year)
full join causes using (scenario, region, year)
where
    {{ differs('of_parts', 'households') }}
    or (
        coalesce(change, net_new_households) is not null
        and {{ differs('change', 'net_new_households') }}
    )
