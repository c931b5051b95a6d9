-- A first projected year that lies outside the last five observed, by more than chance allows and
-- by a quarter of the events or, for net migration, by 1% of the people.
with past as (
    select region, topic, min(events) as lowest, max(events) as highest
    from (
        unpivot {{ ref('past_levels') }}
        on births, deaths, net_migration
        into name topic value events
    )
    where year >= (select base_year - 5 from {{ ref('stg_build') }})
    group by all
),

first_year as (
    select indicators.*
    from {{ ref('indicators') }} as indicators
    inner join {{ ref('stg_scenarios') }} as chosen
        on indicators.scenario = chosen.scenario and year = base_year
),

compared as (
    select
        scenario, region, year, topic, events as figure, lowest, highest,
        {{ clipped('events', 'lowest', 'highest') }} as nearest,
        abs(events - nearest) / if(
            topic = 'net_migration',
            0.01 * population + 3 * sqrt(0.05 * population + 4),
            0.25 * nearest + 3 * sqrt(greatest(events, nearest) + 1)
        ) as excess
    from (unpivot first_year on births, deaths, net_migration into name topic value events)
    inner join past using (region, topic)
    inner join {{ ref('stg_scenarios') }} using (scenario)
    -- A scenario with no migration of some kind jumps by design.
    where
        topic <> 'net_migration'
        or 'none' not in (immigration_method, emigration_method, moves_method)
)

select
    scenario, region, year, topic, 'jump' as kind, figure, excess,
    format(
        'a jump across the base year: {} projects {} of {:,}, where recent years had {:,} to {:,}',
        scenario, replace(topic, '_', ' '), figure::bigint, lowest::bigint, highest::bigint
    ) as note
from compared
where excess > 1
