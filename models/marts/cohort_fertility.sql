-- A cohort lives each age in two calendar years, and takes half of each one's rate.
{% set of_a_cohort = ['cohorts.birth_order', 'scenario, region, birth_year'] %}

with periods as (
    select
        'past' as scenario, * exclude (is_estimated), is_estimated,
        year < (select base_year from {{ ref('cohortes', 'stg_build') }}) as is_history
    from {{ ref('cohortes', 'past_fertility_by_order') }}
    union all by name
    select *, false as is_estimated, false as is_history
    from {{ ref('cohortes', 'future_fertility_by_order') }}
),

parts as (
    select
        scenario, region, year - age - earlier as birth_year, birth_order, is_history,
        count(*) as halves,
        fsum(rate) / 2 as children,
        fsum(rate * (age + 0.5)) / 2 as child_years,
        fsum(if(is_estimated, rate, 0)) / 2 as estimated
    from periods
    cross join (values (0), (1)) as cohorts (earlier)
    group by all
),

chosen as (
    select scenario from {{ ref('cohortes', 'stg_scenarios') }}
    where {{ is_published() }}
    union all
    select 'observed' as scenario
),

cohorts as (
    select
        chosen.scenario, parts.region, birth_year, birth_order,
        fsum(children) as completed_fertility,
        fsum(child_years) / nullif(completed_fertility, 0) as mean_age,
        fsum(if(parts.scenario = 'past', 0, children)) / nullif(completed_fertility, 0)
            as share_projected,
        fsum(estimated) / nullif(completed_fertility, 0) as share_estimated,
        bool_or(parts.scenario <> 'past') as is_partly_projected
    from chosen
    inner join parts
        on
            chosen.scenario = parts.scenario
            or (parts.scenario = 'past' and (is_history or chosen.scenario = 'observed'))
    group by chosen.scenario, parts.region, birth_year, birth_order
    having sum(halves) = 70
)

select
    scenario, region, birth_year,
    {{ birth_order_label('cohorts.birth_order') }} as birth_order,
    completed_fertility, mean_age,
    completed_fertility * (1 - mean_age + lag(mean_age) over by_year) as period_equivalent,
    if(cohorts.birth_order = 1, greatest(1 - completed_fertility, 0), null) as childlessness,
    {{ parity_progression('completed_fertility', *of_a_cohort) }} as parity_progression,
    share_projected, share_estimated, is_partly_projected,
    {{ pooled_progression('completed_fertility', *of_a_cohort) }} as pooled_progression
from cohorts
window by_year as (partition by scenario, region, cohorts.birth_order order by birth_year)
