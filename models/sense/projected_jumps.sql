-- A first projected year that lies outside the last ones observed, by more than chance allows and
-- by a share of the events or, for net migration, of the people.
with past as (
    select region, topic, min(events) as lowest, max(events) as highest
    from (
        unpivot {{ ref('cohortes', 'past_levels') }}
        on births, deaths, net_migration
        into name topic value events
    )
    where
        year >= (
            select base_year from {{ ref('cohortes', 'stg_build') }}
        ) - {{ threshold('jump_years') }}
    group by all
),

first_year as (
    select scenario, region, year, population, births, deaths, net_migration
    from {{ ref('cohortes', 'age_structure') }}
    inner join {{ ref('cohortes', 'yearly_flows') }} using (scenario, region, year)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where year = base_year
),

compared as (
    select
        scenario, region, year, topic, events as figure, lowest, highest,
        {{ clipped('events', 'lowest', 'highest') }} as nearest,
        abs(events - nearest) / if(
            topic = 'net_migration',
            {{ threshold('jump_migration_share') }} * population
            + {{ threshold('chance_deviations') }}
            * sqrt(
                {{ threshold('migration_chance') }} * population + {{ threshold('family_chance') }}
            ),
            {{ threshold('jump_events_share') }} * nearest
            + {{ threshold('chance_deviations') }} * sqrt(greatest(events, nearest) + 1)
        ) as excess,
        {{ threshold('effect_years') }} * abs(events - nearest) / (population + 1) as effect
    from (unpivot first_year on births, deaths, net_migration into name topic value events)
    inner join past using (region, topic)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    -- A scenario with no migration of some kind jumps by design.
    where
        topic <> 'net_migration'
        or 'none' not in (immigration_method, emigration_method, moves_method)
)

select
    scenario, region, year, topic, 'jump' as kind, figure, excess, effect,
    format(
        'a jump across the base year: {} projects {} of {:,}, where recent years had {:,} to {:,}',
        scenario, replace(topic, '_', ' '), figure::bigint, lowest::bigint, highest::bigint
    ) as note
from compared
where excess > 1
