select
    scenario, region, year, coalesce(counts.origin, 'all') as origin, age,
    fsum(exposure) filter (where sex = 'female') as woman_years,
    coalesce({{ fertility_rate() }}, 0) as rate
from {{ ref('counts') }} as counts
where exposure is not null and age between 10 and 59
group by scenario, region, year, age, rollup(counts.origin)
having counts.origin is distinct from 'all'
