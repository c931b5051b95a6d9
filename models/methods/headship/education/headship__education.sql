-- Each cohort carries its education with it as it ages, and each level keeps its headship rate.
-- Every area's rate changes as the rate of all areas together then does.
with future as (
    select * from {{ ref('cohortes', 'last_headship') }}
    where headship_method = 'education'
),

survey as (
    select headship_rows.*
    from {{ ref('cohortes', 'headship_rows') }} as headship_rows
    semi join future on headship_rows.scenario = future.scenario and year = survey_year
    where education is not null
),

level_rates as (
    select
        scenario, origin, age_from, education, {{ rate('heads', 'persons') }} as observed_rate,
        fsum(respondents) as respondents
    from survey
    group by all
),

by_age as (
    select
        scenario, origin, education, age,
        fsum(persons / (row_age_to - row_age_from + 1)) as people
    from survey
    inner join {{ ref('cohortes', 'stg_standards') }} on age between row_age_from and row_age_to
    group by all
),

attainment as (
    select
        scenario, origin, education, age as surveyed_age,
        {{ share_of('people', ['scenario', 'origin', 'age']) }} as share
    from by_age
),

age_weights as (
    select age, fsum(population) + 1e-9 as residents
    from {{ ref('cohortes', 'base_population') }}
    inner join {{ ref('cohortes', 'stg_build') }} using (region)
    group by all
),

cohorts as (
    -- Cohorts still too young to have finished take the education of the last one that has.
    select
        scenario, origin, age_from, years_ahead, last_rate, residents, survey_minimum_sample,
        greatest(age - years_ahead, least(age, education_completed_age)) as surveyed_age
    from future
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    inner join age_weights on age between age_from and age_to
    where area = '' and not (pool_foreign_headship = 1 and origin = 'foreign')
),

expected as (
    select
        scenario, origin, age_from, years_ahead,
        {{ rate(
            'residents * share * ' ~ trusted('observed_rate', 'last_rate'), 'residents * share'
        ) }} as expected_rate
    from cohorts
    inner join attainment using (scenario, origin, surveyed_age)
    left join level_rates using (scenario, origin, age_from, education)
    group by all
),

changes as (
    select
        *,
        expected_rate / nullif(first(expected_rate) over years, 0) as change
    from expected
    window years as (partition by scenario, origin, age_from order by years_ahead)
)

select
    scenario, area, years_ahead, origin, age_from,
    least(last_rate * coalesce(change, 1), 1) as rate
from future
left join changes using (scenario, origin, age_from, years_ahead)
