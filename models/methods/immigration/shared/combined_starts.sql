-- What the combined forecast knows in the base year, and what it knew in each of the 20 before: the
-- root's net migration per person, and each region's gap to it, both recent and in the long run.
-- The root here is the data set's, so a region has the same forecast when it is built alone.
with rates as (
    select
        scenario, region, tier, tier = 0 as is_root, year, exposure,
        net_migration / exposure as rate, (births - deaths) / exposure as natural_rate,
        rate - max(rate) filter (where is_root) over years as gap,
        natural_rate - max(natural_rate) filter (where is_root) over years as natural_gap
    from {{ ref('cohortes', 'tree_levels') }}
    cross join {{ ref('cohortes', 'stg_scenarios') }}
    where 'combined' in (immigration_method, emigration_method) and exposure > 0
    window years as (partition by scenario, year)
),

known as (
    select rates.*, start::integer as start, start - 1 - year as ago
    from rates
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    cross join unnest(generate_series(base_year - 20, base_year)) as starts (start)
    where start - year between 1 and migration_trend_window
),

usual as (
    select scenario, start, region, median(gap) as usual_gap, 2.2 * mad(gap) as reach
    from known
    group by all
),

tamed as (
    -- A housing estate or a prison is built once: a year counts up to 1.5 robust deviations.
    select known.* replace ({{ clipped('gap', 'usual_gap - reach', 'usual_gap + reach') }} as gap)
    from known
    inner join usual using (scenario, start, region)
),

own as (
    select
        scenario, start, region, is_root, tier, count(*) as years,
        arg_max(exposure, year) as size, median(rate) as usual_rate,
        arg_max(rate, year) as last_rate, arg_max(natural_rate, year) as last_natural,
        {{ rate('gap * 0.5 ** ago', '0.5 ** ago') }} as recent_gap,
        {{ rate('gap * 0.5 ** (ago / 8)', '0.5 ** (ago / 8)') }} as lasting_gap,
        {{ rate('natural_gap * 0.5 ** (ago / 3)', '0.5 ** (ago / 3)') }} as natural_gap
    from tamed
    group by all
),

of_root as (
    -- A median passes over booms, but less than a whole cycle may be all boom or all bust.
    select
        scenario, start,
        usual_rate * {{ credibility('own.years ** 4', 'migration_cycle_years ** 4') }}
            as root_long_run,
        (last_rate - root_long_run) * {{ credibility('size', 10000) }} as root_excess
    from own
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where is_root
),

leaning as (
    -- A small place leans on those of its size. 2,000 person-years of migration are half chance.
    select
        own.*,
        fsum(recent_gap) over peers / (count(*) over peers + 10) as peers_recent,
        fsum(lasting_gap) over peers / (count(*) over peers + 10) as peers_lasting,
        peers_recent + (recent_gap - peers_recent) * {{ credibility('2 * size', 2000) }} as recent,
        {{ credibility('own.years * size', 2000) }} as own_weight,
        (peers_lasting + (lasting_gap - peers_lasting) * own_weight)
        * {{ credibility('own.years', 10) }}
        -- Under a constant share, migration would undo the whole gap in natural growth.
        - share_weight * natural_gap as long_run
    from own
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    window peers as (partition by scenario, start, tier, floor(2 * log10(size)))
),

centred as (
    select
        scenario, start, region, tier, size, years, last_natural,
        recent - fsum(recent * size) over tiers / fsum(size) over tiers as recent_gap,
        long_run - fsum(long_run * size) over tiers / fsum(size) over tiers as long_run_gap
    from leaning
    window tiers as (partition by scenario, start, tier)
),

of_parts as (
    -- A build's root is the sum of its finest regions, as it would be in a wider build.
    select
        scenario, start, holder as region,
        {{ rate('recent_gap * size', 'size') }} as recent_gap,
        {{ rate('long_run_gap * size', 'size') }} as long_run_gap
    from centred
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where tier = -1 and holder_level = 0
    group by all
)

select
    scenario, start, region, tier, size, years, last_natural, root_long_run, root_excess,
    coalesce(of_parts.recent_gap, centred.recent_gap) as recent_gap,
    coalesce(of_parts.long_run_gap, centred.long_run_gap) as long_run_gap
from centred
inner join of_root using (scenario, start)
left join of_parts using (scenario, start, region)
