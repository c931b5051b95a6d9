-- Both origins together add up to each supplied count, and to what rebasing added to it.
-- A variant with changes is not held to them.
with supplied as (
    select
        scenario, line, year, value, counts.sex as given_sex,
        coalesce(counts.region, root.region) as region,
        if(stg_build.origin is null, null, counts.origin) as given_origin,
        unnest(generate_series(coalesce(age_from, 0), coalesce(age_to, 100))) as age
    from {{ ref('cohortes', 'supplied_counts') }} as counts
    cross join {{ ref('cohortes', 'stg_build') }} as stg_build
    inner join {{ ref('cohortes', 'stg_regions') }} as root on parent is null
    where
        year > base_year
        and scenario not in (select scenario from {{ ref('cohortes', 'engine_changes') }})
),

by_age as (
    select
        scenario, year, region, given_sex, given_origin, age,
        sum(value) as given, min(line) as first_line
    from supplied
    group by all
),

rebasing as (
    select scenario, year, holder as region, sex, origin, age, fsum(population) as added
    from {{ ref('cohortes', 'projection') }}
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where part = 'rebasing' and is_national = (holder_level = 0)
    group by all
)

select
    scenario, first_line, greatest(max(given) + coalesce(fsum(added), 0), 0) as wanted,
    fsum(population) as found
from by_age
inner join {{ ref('cohortes', 'projected_counts') }} using (scenario, year, region, age)
left join rebasing using (scenario, year, region, sex, origin, age)
where coalesce(given_sex = sex, true) and coalesce(given_origin = origin, true)
group by all
having {{ differs('found', 'wanted') }}
