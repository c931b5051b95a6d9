-- Under supplied counts, a variant has its reference run's rates, and not those counts: fewer women
-- have fewer children. It holds of the nation until the component, or any region, is stated.
with kept as (
    select distinct scenario, year, topic
    from {{ ref('cohortes', 'supplied_paths') }} as supplied
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    inner join (
        values ('births', 'fertility'), ('deaths', 'mortality'), ('emigration', 'emigration')
    ) as flows (topic, of_component) using (topic)
    where
        kind = 'count' and reference is not null and projection is null
        and (topic <> 'emigration' or (first_year_emigration is null and extra_arrivals_stay = 0))
        and not exists (
            select 1
            from (
                select * from {{ ref('cohortes', 'assumption_targets') }}
                union all by name
                select * from {{ ref('cohortes', 'engine_changes') }}
            ) as stated
            where
                stated.scenario in (supplied.scenario, reference) and stated.year <= supplied.year
                and (
                    component = of_component or measure in ('net', 'capacity')
                    or stated.region not in (select region from {{ ref('cohortes', 'stg_build') }})
                )
        )
),

cells as (
    select
        scenario, year, topic, part, sex, origin, age,
        (population_start + births + population_end) / 2 as cohort_exposure,
        case topic
            -- Two cohorts of mothers pass through each age.
            when 'births' then (cohort_exposure + lead(cohort_exposure, 1, 0) over ages) / 2
            else cohort_exposure
        end as exposure,
        case topic
            when 'births' then fsum(births_at_age) over mothers
            when 'deaths' then deaths
            else emigration
        end as events
    from (select * exclude (topic) from {{ ref('cohortes', 'projection') }}) as projection
    inner join kept using (scenario, year)
    where part in ('cells', 'reference') and is_national
    window
        ages as (partition by scenario, year, topic, part, sex, origin order by age),
        mothers as (partition by scenario, year, topic, part, origin, age)
    qualify topic <> 'births' or sex = 'female'
),

compared as (
    -- The reference has no rate for a cohort that it has nobody in.
    select
        scenario, year, topic, fsum(variant.events) as found,
        fsum(variant.exposure * reference.events / reference.exposure) as expected
    from (select * from cells where part = 'cells') as variant
    inner join (select * from cells where part = 'reference' and exposure > 1e-6) as reference
        using (scenario, year, topic, sex, origin, age)
    group by all
)

select *
from kept
left join compared using (scenario, year, topic)
where {{ differs('found', 'expected', 0.005) }}
