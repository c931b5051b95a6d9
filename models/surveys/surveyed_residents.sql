-- It depends on no scenario, so a what-if does not repeat it.
select
    year, region as area, coalesce(counts.origin, 'all') as origin, age,
    fsum(population) as population, fsum(collective) as collective,
    min(known_from) as known_from
from (
    select year, region, origin, age, fsum(population) as population
    from {{ ref('cohortes', 'observed_counts') }}
    where year in (select year from {{ ref('cohortes', 'stg_headship') }})
    group by all
) as counts
left join {{ ref('cohortes', 'past_collective') }} using (year, region, origin, age)
group by year, region, age, rollup(counts.origin)
having counts.origin is distinct from 'all'
