with given as (
    {{ survey_of_the_build(ref('cohortes', 'input_households')) }}
)

select file, coalesce(year, base_year) as year, given.region, household_size, households
from given
cross join {{ ref('cohortes', 'stg_build') }}
where not is_wider
