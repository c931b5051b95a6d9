-- Both origins together add up to each supplied count.
with supplied as (
    select
        scenario, line, year, value, counts.sex as given_sex,
        coalesce(counts.region, root.region) as region,
        if(stg_build.origin is null, null, counts.origin) as given_origin,
        unnest(generate_series(coalesce(age_from, 0), coalesce(age_to, 100))) as age
    from {{ ref('cohortes', 'supplied_counts') }} as counts
    cross join {{ ref('cohortes', 'stg_build') }} as stg_build
    inner join {{ ref('cohortes', 'stg_regions') }} as root on parent is null
),

by_age as (
    select
        scenario, year, region, given_sex, given_origin, age,
        sum(value) as given, min(line) as first_line
    from supplied
    group by all
)

select scenario, first_line, max(given) as wanted, fsum(population) as found
from by_age
inner join {{ ref('cohortes', 'projected_counts') }} using (scenario, year, region, age)
where coalesce(given_sex = sex, true) and coalesce(given_origin = origin, true)
group by all
having {{ differs('found', 'wanted') }}
