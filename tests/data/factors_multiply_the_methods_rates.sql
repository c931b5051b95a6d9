-- A factor on the root multiplies the method's rates, wherever nothing else is stated of them.
with stated as (
    select *, region in (select region from {{ ref('cohortes', 'stg_build') }}) as is_national
    from {{ ref('cohortes', 'assumption_targets') }}
    where
        component <> 'moves'
        and scenario in (
            select scenario from {{ ref('cohortes', 'stg_scenarios') }}
            where supplied is null
        )
),

factors as (
    select *
    from stated
    qualify
        bool_and(is_national and measure <> 'capacity') over (partition by scenario)
        and bool_and(measure = 'factor' and is_binding)
            over (partition by scenario, component, year)
        -- The engine adjusts these rates first. `stated_factors_are_met` covers them.
        and (
            component not like '%migration'
            or scenario not in (select scenario from {{ ref('cohortes', 'assumed_net_migration') }})
        )
),

national_cells as (
    select
        *,
        -- Two cohorts of mothers pass through each age.
        (
            cohort_exposure + lead(cohort_exposure, 1, 0)
                over (partition by scenario, year, sex, origin order by age)
        ) / 2 as passing
    from {{ ref('cohortes', 'projected_counts') }}
    semi join factors using (scenario, region)
),

scaled_cells as (
    select
        scenario, component, year, region, cells.sex, cells.origin, age,
        product(value) as factor,
        any_value(
            case component
                when 'fertility' then births_at_age
                when 'mortality' then deaths
                when 'immigration' then immigration
                else emigration
            end
        ) as events,
        any_value(cohort_exposure) as cohort_exposure,
        any_value(if(cells.sex = 'female', passing, 0)) as women,
        bool_or({{ is_capped() }}) as is_capped
    from factors
    inner join national_cells as cells using (scenario, year, region)
    where factors.sex in (cells.sex, 'all') and factors.origin in (cells.origin, 'all')
    group by all
),

methods as not materialized (
    select 'fertility' as component, * from {{ ref('cohortes', 'assumed_fertility') }}
    union all by name
    select 'mortality' as component, * from {{ ref('cohortes', 'assumed_mortality') }}
    union all by name
    select 'immigration' as component, immigrants as rate, *
    from {{ ref('cohortes', 'assumed_immigration') }}
    union all by name
    select 'emigration' as component, * from {{ ref('cohortes', 'assumed_emigration') }}
),

compared as (
    select
        scenario, component, scaled_cells.year,
        fsum(events) as found,
        fsum(
            factor * rate * case component
                when 'fertility' then women
                when 'immigration' then 1
                else cohort_exposure
            end
        ) as expected
    from scaled_cells
    inner join methods using (scenario, component, region, age)
    where
        coalesce(methods.sex = scaled_cells.sex, true)
        and coalesce(methods.origin = scaled_cells.origin, true)
        and methods.year = (
            select max(given.year)
            from methods as given
            where
                given.scenario = scaled_cells.scenario and given.component = scaled_cells.component
                and given.year <= scaled_cells.year
        )
        and (component = 'fertility' or not is_capped)
    group by all
)

select * from compared
where {{ differs('found', 'expected') }}
