with by_age as (
    select
        scenario, region, year, age,
        coalesce(counts.sex, 'all') as sex,
        coalesce(counts.origin, 'all') as origin,
        {{ cohort_rate('emigration') }} as emigration_rate,
        {{ cohort_rate('moves_out') }} as moves_rate
    from {{ ref('cohortes', 'counts') }} as counts
    where exposure is not null
    group by scenario, region, year, age, cube(counts.sex, counts.origin)
    having counts.origin is distinct from 'all'
)

select
    scenario, region, year, sex, origin,
    fsum(emigration_rate) as emigration_index,
    fsum(moves_rate) as moves_index
from by_age
group by all
