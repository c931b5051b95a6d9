-- The events of each place, sex and origin are its stated factors times those that the engine's
-- rates gave without them. A factor that finds nothing to compare with fails.
{% set cell = 'scenario, component, year, region, sex, origin' %}

with finest as (
    select holder, region from {{ ref('cohortes', 'region_holders') }}
    where is_finest
),

targets as (
    -- What is stated of everyone is met in the nation, and anything else in the finest regions.
    select
        *,
        (select count(*) from finest where holder = stated.region)
        = (select count(distinct region) from finest)
        and component not in ('moves', 'housing', 'jobs') as is_national
    from {{ ref('cohortes', 'assumption_targets') }} as stated
),

covered as (
    select
        targets.* replace (
            if(is_national, build.region, finest.region) as region, people.sex as sex,
            people.origin as origin
        )
    from targets
    cross join {{ ref('cohortes', 'stg_build') }} as build
    left join finest on not is_national and targets.region = holder
    inner join (select distinct sex, origin from {{ ref('cohortes', 'base_population') }}) as people
        on targets.sex in (people.sex, 'all') and targets.origin in (people.origin, 'all')
),

factors as (
    select {{ cell }}, is_national, product(value) as factor
    from covered
    where measure = 'factor' and is_binding
    group by all
),

comparable as (
    select *
    from factors
    -- A level has the last word, and `stated_assumptions_are_met` finds the factor in it.
    anti join (
        select * from covered
        where measure <> 'factor' and not yields
    ) as levels using ({{ cell }})
    where
        not exists (
            select 1
            from targets as other
            where
                other.scenario = factors.scenario and other.year = factors.year
                and (
                    -- A stated balance sets the flows that make it up.
                    other.measure in ('net', 'capacity')
                    and factors.component not in ('fertility', 'mortality')
                    and (not other.yields or factors.component = 'moves')
                    -- What is stated of regions changes the nation, which is then their sum.
                    or factors.is_national and not other.is_national and other.component <> 'moves'
                )
        )
),

found as (
    select
        {{ cell }}, is_national, factor,
        fsum(
            case
                when component = 'fertility' then births_at_age
                when {{ is_capped() }} then 0
                when component = 'mortality' then deaths
                when component = 'immigration' then immigration
                when component = 'emigration' then emigration
                else moves_out
            end
        ) as events
    from comparable
    left join {{ ref('cohortes', 'projected_counts') }} using (scenario, year, region, sex, origin)
    group by all
),

unfactored as (
    select scenario, topic as component, year, region, sex, origin, is_national, events
    from {{ ref('cohortes', 'projection') }}
    where part = 'unfactored'
)

select {{ cell }}, found.events, factor * unfactored.events as expected
from found
left join unfactored using ({{ cell }}, is_national)
where {{ differs('found.events', 'expected') }}
