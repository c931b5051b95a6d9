-- A count of a wider place than the root says nothing of it. Without a year, a row is the base
-- year's.
with given as (
    {{ survey_of_the_build(ref('cohortes', 'input_parts')) }}
)

select
    measure, file, min(line) as line, kind, coalesce(year, base_year) as year, given.region,
    coalesce(sex, 'all') as sex,
    if(stg_build.origin is null, 'all', coalesce(given.origin, 'all')) as origin,
    age_from, age_to, if(min(kind) = 'count', fsum(value), min(value)) as value
from given
cross join {{ ref('cohortes', 'stg_build') }}
where kind = 'rate' or not is_wider
group by all
