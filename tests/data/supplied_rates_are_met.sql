-- Each supplied count or rate is in the results, unless the scenario states that component too. A
-- variant keeps the rates of a reference run, and then it is that run which meets the counts.
-- Two files of one table may differ by half a percent, as in the past. A statement about other
-- components moves the year's exposure, and is allowed as much.
with stated as (
    select distinct
        scenario, year,
        unnest(
            case
                when measure in ('net', 'capacity') then ['immigration', 'emigration', 'moves']
                when component = 'fertility' then ['births']
                when component = 'mortality' then ['deaths']
                else [component]
            end
        ) as topic
    from {{ ref('cohortes', 'assumption_targets') }}
),

supplied as (
    select
        *,
        reference is not null and topic <> 'immigration'
        and bool_or(kind = 'count') over (partition by scenario, topic) as is_of_reference,
        if(is_of_reference, reference, scenario) as run,
        if(
            count(distinct file) over (partition by scenario, topic) > 1
            or run in (select scenario from stated), 0.005, 1e-6
        ) as tolerance
    from {{ ref('cohortes', 'supplied_paths') }}
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where
        projection is null and not is_reference
        and scenario not in (select scenario from {{ ref('cohortes', 'engine_changes') }})
        and ((topic <> 'moves' and region is null) or year < base_year + regional_years)
),

free as (
    select *
    from supplied
    where
        not exists (
            select 1 from stated
            where
                stated.scenario = run and stated.topic = supplied.topic
                and stated.year <= supplied.year
        )
        and (is_of_reference or topic <> 'emigration' or first_year_emigration is null)
        and (is_of_reference or topic <> 'emigration' or extra_arrivals_stay = 0)
),

counts as not materialized (
    select *, false as is_of_reference from {{ ref('cohortes', 'projected_counts') }}
    union all by name
    select
        cells.* exclude (topic, kind) replace (holder as region), true as is_of_reference,
        (population + population_end) / 2 as exposure
    from {{ ref('cohortes', 'projection') }} as cells
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where part = 'reference' and is_national = (holder_level = 0)
),

cells as (
    -- Children's sex is met in total, and not at each of their mothers' ages.
    select
        scenario, is_of_reference, topic, file, kind, tolerance, year,
        coalesce(free.region, build.region) as region,
        if(topic = 'births' and (age_from is not null or kind = 'rate'), null, sex) as given_sex,
        if(build.origin is null, null, free.origin) as given_origin,
        coalesce(age_from, 0) as first_age, coalesce(age_to, 100) as last_age,
        fsum(value) as given
    from free
    cross join {{ ref('cohortes', 'stg_build') }} as build
    where
        to_region is null
        and not (kind = 'rate' and build.origin is null and free.origin is not null)
    group by all
),

by_age as (
    select *, unnest(generate_series(first_age, last_age)) as age from cells
),

compared as (
    select
        scenario, file, year, region, given_sex, given_origin, first_age, tolerance,
        fsum(
            case topic
                when 'births' then births_at_age
                when 'deaths' then deaths_at_age
                when 'immigration' then immigration_at_age
                when 'emigration' then emigration_at_age
                else moves_out_at_age
            end
        ) as found,
        any_value(given) * if(
            any_value(kind) = 'rate', fsum(if(topic = 'births' and sex = 'male', 0, exposure)), 1
        ) as wanted
    from by_age
    left join counts using (scenario, is_of_reference, year, region, age)
    where (given_sex <> sex or given_origin <> origin) is not true
    group by scenario, file, year, region, given_sex, given_origin, first_age, tolerance
),

pairs as (
    select scenario, is_of_reference, year, region, to_region, fsum(value) as wanted
    from free
    where
        region <> to_region and region in (select pool from {{ ref('cohortes', 'move_pools') }})
        and to_region in (select pool from {{ ref('cohortes', 'move_pools') }})
    group by all
),

moved as (
    select scenario, part = 'reference_moves' as is_of_reference, year, region, to_region, moves
    from {{ ref('cohortes', 'projection') }}
    where part in ('moves', 'reference_moves')
)

select scenario, year, region, found, wanted from compared
where {{ differs('found', 'wanted', 'tolerance') }}
union all
select scenario, year, region, moves as found, wanted
from pairs
left join moved using (scenario, is_of_reference, year, region, to_region)
where {{ differs('coalesce(moves, 0)', 'wanted', 0.005) }}
