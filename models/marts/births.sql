select
    scenario, region, year, origin as mother_origin, age as mother_age, sex,
    births_at_age as births
from {{ ref('cells') }}
where is_finest_flow and age between 10 and 59
