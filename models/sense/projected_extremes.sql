-- A region that doubles or empties, and projected levels outside human experience. Each case is
-- reported in its worst year. Places with a handful of people or events are left out.
with projected as (
    select
        future.scenario, future.region, future.year, future.population, births, total_fertility,
        life_expectancy, base.population as at_start, future.population / at_start as growth
    from {{ ref('cohortes', 'age_structure') }} as future
    left join {{ ref('cohortes', 'yearly_flows') }} using (scenario, region, year)
    inner join {{ ref('cohortes', 'age_structure') }} as base on future.region = base.region
    where
        future.scenario <> 'observed' and base.scenario = 'observed' and base.population > 0
        and base.year = (select base_year from {{ ref('cohortes', 'stg_build') }})
),

cases as (
    select
        scenario, region, year, 'population' as topic, 'doubles' as kind, growth as figure,
        population
        / ({{ threshold('doubling_factor') }} * at_start + {{ threshold('handful') }}) as excess,
        format('grows from {:,} people to {:,}', at_start::bigint, population::bigint) as note
    from projected
    union all
    select
        scenario, region, year, 'population' as topic, 'empties' as kind, growth as figure,
        at_start
        / ({{ threshold('emptying_factor') }} * population + {{ threshold('handful') }}) as excess,
        format('empties, from {:,} people to {:,}', at_start::bigint, population::bigint) as note
    from projected
    union all
    select
        scenario, region, year, 'births' as topic, 'projected' as kind, total_fertility as figure,
        greatest(
            total_fertility / {{ threshold('most_projected_fertility') }},
            {{ threshold('least_projected_fertility') }} / total_fertility
        ) as excess,
        format('has {:.2f} children per woman, outside human experience', total_fertility) as note
    from projected
    where births >= {{ threshold('handful') }}
    union all
    select
        scenario, region, year, 'deaths' as topic, 'projected' as kind, life_expectancy as figure,
        greatest(
            life_expectancy / {{ threshold('most_projected_life_expectancy') }},
            {{ threshold('least_projected_life_expectancy') }} / life_expectancy
        ) ** 4 as excess,
        format('has a life expectancy of {:.1f}, outside human experience', life_expectancy) as note
    from projected
    where population >= {{ threshold('fewest_for_life_expectancy') }}
)

select
    * replace (format('under {}, it {}', scenario, note) as note),
    case when topic = 'population' then abs(figure - 1) end as effect
from cases
where excess > 1
qualify
    row_number() over (partition by scenario, region, topic, kind order by excess desc, year) = 1
