-- The share of each sex and age that lives in households of each size. From the first survey of
-- the window to the last, a share that rose closes in on 1 and one that fell on 0, exponentially.
{% set people = ['scenario', 'area', 'sex', 'age_from'] %}
{% set keys = people | join(', ') %}

with age_groups as (
    {{ survey_age_groups(ref('cohortes', 'stg_household_sizes')) }}
),

seen as (
    select
        scenario, year, region, sexes.sex, age_groups.age_from, age_groups.age_to, household_size,
        persons, {{ respondents() }} as respondents
    from {{ ref('cohortes', 'stg_household_sizes') }} as survey
    inner join {{ ref('cohortes', 'stg_scenarios') }} on year <= base_year
    inner join age_groups using (scenario)
    inner join (values ('female'), ('male')) as sexes (sex)
        on coalesce(survey.sex = sexes.sex, true)
    where survey.age_from between age_groups.age_from and age_groups.age_to
    qualify year >= max(year) over (partition by scenario) - household_size_window
),

counted as (
    select
        scenario, year, coalesce(region, '') as area, sex, age_from, household_size,
        fsum(persons) as persons, fsum(respondents) as respondents
    from seen
    group by scenario, year, sex, age_from, household_size, rollup(region)
),

sizes as (
    select scenario, unnest(generate_series(1, max(household_size)))::integer as household_size
    from seen
    group by scenario
),

grid as (
    select *, unnest(['female', 'male']) as sex
    from (select distinct scenario, year, area from counted) as areas
    inner join age_groups using (scenario)
    inner join sizes using (scenario)
),

shares as (
    select
        {{ keys }}, age_to, year, household_size,
        {{ share_of('coalesce(persons, 0)', people + ['year']) }} as observed_share,
        fsum(respondents) over (partition by {{ keys }}, year) as cell_respondents,
        coalesce(fsum(persons) over (partition by scenario, area, year, household_size), 0)
        / nullif(fsum(persons) over (partition by scenario, area, year), 0) as of_all_ages
    from grid
    left join counted using ({{ keys }}, year, household_size)
),

of_all_areas as (
    select
        scenario, year, sex, age_from, household_size,
        coalesce(observed_share, of_all_ages) as prior
    from shares
    where area = ''
),

yearly as (
    select *, {{ trusted('observed_share', 'prior', 'cell_respondents') }} as share
    from shares
    inner join of_all_areas using (scenario, year, sex, age_from, household_size)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
),

ends as (
    select
        {{ keys }}, age_to, household_size,
        max(year) as survey_year, max(year) - min(year) as span,
        arg_min(share, year) as first_share, arg_max(share, year) as last_share,
        coalesce(max(cell_respondents), 0) < 1e9 as is_sampled
    from yearly
    group by {{ keys }}, age_to, household_size
    qualify survey_year = max(survey_year) over (partition by scenario)
)

select
    {{ keys }}, age_to, household_size, survey_year, last_share, is_sampled,
    (last_share > first_share)::integer as bound,
    coalesce(((last_share - bound) / nullif(first_share - bound, 0)) ** (1 / nullif(span, 0)), 1)
        as pace
from ends
