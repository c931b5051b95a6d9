select
    scenario, region, year, sex, origin, age // 5 * 5 as age_from,
    if(age_from < 100, age_from + 4, null) as age_to,
    fsum(population) as population
from {{ ref('cohortes', 'cells') }}
where not is_national
group by scenario, region, year, sex, origin, age_from
