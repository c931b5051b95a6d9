with educated as (
    select scenario, year from {{ ref('cohortes', 'headship_rows') }}
    where education is not null
)

select distinct
    future.scenario, 'headship' as topic, 'fallback' as kind,
    'the latest survey has no education: rates are held.' as note
from {{ ref('cohortes', 'last_headship') }} as future
anti join educated on future.scenario = educated.scenario and survey_year = year
where headship_method = 'education'
