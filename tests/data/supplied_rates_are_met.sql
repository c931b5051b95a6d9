-- Each supplied count or rate is in the results, unless the scenario states more: extra arrivals
-- have children too.
-- Two files of one table may differ by half a percent, as in the past.
with free as (
    select *, count(distinct file) over (partition by scenario, topic) > 1 as has_rivals
    from {{ ref('supplied_paths') }}
    inner join {{ ref('stg_scenarios') }} using (scenario)
    where
        projection is null
        and ((topic <> 'moves' and region is null) or year < base_year + regional_years)
        and scenario not in (select scenario from {{ ref('assumption_targets') }})
),

cells as (
    -- Children's sex is met in total, and not at each of their mothers' ages.
    select
        scenario, topic, file, kind, has_rivals, year,
        coalesce(free.region, build.region) as region,
        if(topic = 'births' and age_from is not null, null, sex) as given_sex,
        if(build.origin is null, null, free.origin) as given_origin,
        coalesce(age_from, 0) as first_age, coalesce(age_to, 100) as last_age,
        fsum(value) as given
    from free
    cross join {{ ref('stg_build') }} as build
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
        scenario, file, year, region, given_sex, given_origin, first_age, has_rivals,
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
    inner join {{ ref('projected_counts') }} using (scenario, year, region, age)
    where coalesce(given_sex = sex, true) and coalesce(given_origin = origin, true)
    group by scenario, file, year, region, given_sex, given_origin, first_age, has_rivals
),

pairs as (
    select scenario, year, region as from_region, to_region, fsum(value) as wanted
    from free
    where
        region <> to_region and region in (select pool from {{ ref('move_pools') }})
        and to_region in (select pool from {{ ref('move_pools') }})
    group by all
)

select scenario, year, region, found, wanted from compared
where {{ differs('found', 'wanted', 'if(has_rivals, 0.005, 1e-6)') }}
union all
select scenario, year, from_region as region, moves as found, wanted
from pairs
left join {{ ref('moves') }} using (scenario, year, from_region, to_region)
where {{ differs('coalesce(moves, 0)', 'wanted', 0.005) }}
