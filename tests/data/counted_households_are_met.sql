-- In the past and where a projection starts, within the half percent by which counts may differ.
select *
from {{ ref('cohortes', 'housing_demand') }} as found
inner join {{ ref('cohortes', 'counted_households') }} as counted using (year, region)
inner join {{ ref('cohortes', 'household_scenarios') }} using (scenario)
where
    (scenario = 'observed' or year = base_year)
    and household_population > 0
    and (scenario, year) not in (
        select (scenario, year) from {{ ref('cohortes', 'stg_assumptions') }}
        where component in ('headship', 'derived') and year is not null
        union all
        select (scenario, year) from {{ ref('cohortes', 'stg_changes') }}
        where component in ('headship', 'derived')
    )
    and {{ differs('found.households', 'counted.households', 0.005) }}
