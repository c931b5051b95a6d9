select
    scenario, region, year, origin as mother_origin, age as mother_age, sex,
    births_at_age as births
from {{ ref('cohortes', 'finest_flows') }}
where age between 10 and 59
