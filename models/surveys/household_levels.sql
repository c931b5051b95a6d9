-- The factor that brings each place to the counts of a year. Earlier counts of smaller places keep
-- their standing within it, and a place's count less those inside it goes to its other regions.
with expected as (
    select scenario, year, is_national, region, fsum(in_households * coverage * rate) as expected
    from {{ ref('cohortes', 'past_headship') }}
    group by scenario, year, is_national, region
    qualify is_national = bool_and(is_national) over (partition by scenario, year)
),

held as (
    select
        scenario, expected.year, expected.region, holder, holder_level, expected,
        households,
        households / nullif(fsum(expected) over (partition by scenario, expected.year, holder), 0)
            as ratio,
        lag(holder) over (
            partition by scenario, expected.year, expected.region order by holder_level
        ) as wider
    from expected
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    inner join {{ ref('cohortes', 'counted_households') }} as counted
        on expected.year = counted.year and holder = counted.region
),

nearest as (
    select
        *,
        coalesce(
            arg_max(ratio, (holder_level, year)) over (partition by scenario, region order by year),
            1
        ) as standing
    from held
    qualify holder_level = max(holder_level) over (partition by scenario, year, region)
),

inside as (
    select scenario, year, wider as holder, fsum(households) as taken
    from (select distinct scenario, year, wider, holder, households from held) as counts
    group by all
)

select
    scenario, year, region,
    coalesce(
        standing * greatest(households - coalesce(taken, 0), 0)
        / nullif(fsum(standing * expected) over (partition by scenario, year, holder), 0),
        ratio, 1
    ) as level
from nearest
left join inside using (scenario, year, holder)
