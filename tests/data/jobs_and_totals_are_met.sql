-- A stated total is the next 1 January's, and the jobs added in a year are filled by then.
with targets as (
    select scenario, component, region as holder, year, value
    from {{ ref('cohortes', 'met_targets') }}
    where component in ('jobs', 'population') and is_binding
),

taken as (
    select scenario, component, holder, year, fsum(population * capacity) as taken
    from {{ ref('cohortes', 'projected_cells') }}
    inner join {{ ref('cohortes', 'capacity_per_person') }}
        using (scenario, region, year, sex, origin, age)
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where is_national = (component = 'population' and holder_level = 0)
    group by all
),

later as (
    select scenario, component, holder, year - 1 as year, taken as next_taken from taken
)

select *
from targets
left join taken using (scenario, component, holder, year)
left join later using (scenario, component, holder, year)
where {{ differs('next_taken', "value + if(component = 'jobs', taken, 0)") }}
