-- The homes built in a year are needed on the next 1 January.
with built as (
    select scenario, region, year + 1 as year, value
    from {{ ref('cohortes', 'met_targets') }}
    where component = 'housing' and is_binding
)

select *
from built
left join {{ ref('cohortes', 'housing_demand') }} using (scenario, region, year)
where {{ differs('net_new_dwellings', 'value', 1e-5) }}
