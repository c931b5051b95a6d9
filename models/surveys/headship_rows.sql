{{ config(materialized='view') }}

-- Origins are kept apart if the population has them, and so does every row that a scenario sees.
select
    scenario, year, survey.region as area, is_wider, education, persons, heads,
    {{ respondents() }} as respondents,
    if(
        bool_and(survey.origin is not null and stg_build.origin is not null)
            over (partition by scenario),
        survey.origin, 'all'
    ) as origin,
    age_groups.age_from, age_groups.age_to,
    survey.age_from as row_age_from, survey.age_to as row_age_to
from {{ ref('cohortes', 'stg_headship') }} as survey
cross join {{ ref('cohortes', 'stg_build') }}
inner join {{ ref('cohortes', 'household_scenarios') }} on year <= last_survey_year
inner join {{ ref('cohortes', 'headship_groups') }} as age_groups using (scenario)
where survey.age_from between age_groups.age_from and age_groups.age_to
