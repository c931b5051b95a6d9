-- A region that doubles or empties, and projected levels outside human experience. Each case is
-- told in the year in which it is worst. Places with a handful of people or events are left out.
with projected as (
    select future.*, base.population as at_start, future.population / at_start as growth
    from {{ ref('indicators') }} as future
    inner join {{ ref('indicators') }} as base using (region)
    where
        future.scenario <> 'observed' and base.scenario = 'observed' and base.population > 0
        and base.year = (select base_year from {{ ref('stg_build') }})
),

cases as (
    select
        scenario, region, year, 'population' as topic, 'doubles' as kind, growth as figure,
        population / (2 * at_start + 20) as excess,
        format('grows from {:,} people to {:,}', at_start::bigint, population::bigint) as note
    from projected
    union all
    select
        scenario, region, year, 'population' as topic, 'empties' as kind, growth as figure,
        at_start / (4 * population + 20) as excess,
        format('empties, from {:,} people to {:,}', at_start::bigint, population::bigint) as note
    from projected
    union all
    select
        scenario, region, year, 'births' as topic, 'projected' as kind, total_fertility as figure,
        greatest(total_fertility / 9, 0.5 / total_fertility) as excess,
        format('has {:.2f} children per woman, outside human experience', total_fertility) as note
    from projected
    where births >= 20
    union all
    select
        scenario, region, year, 'deaths' as topic, 'projected' as kind, life_expectancy as figure,
        greatest(life_expectancy / 100, 25 / life_expectancy) ** 4 as excess,
        format('has a life expectancy of {:.1f}, outside human experience', life_expectancy) as note
    from projected
    where population >= 1000
)

select * replace (format('under {}, it {}', scenario, note) as note)
from cases
where excess > 1
qualify
    row_number() over (partition by scenario, region, topic, kind order by excess desc, year) = 1
