-- The starting values of the combined forecast: the root's net migration per person, and each
-- region's gap to it, both recent and in the long run. The steps are those of "Starting values" in
-- docs/methods/trend.md. `start` is the base year, or one of the 20 years before it, from which
-- trial forecasts are made.
-- The root is the data set's, so a region has the same forecast when it is built alone.
{% set trial_years = 20 %}
{# 1.5 robust standard deviations, in median absolute deviations. #}
{% set winsorising_mads = 2.2 %}
{% set lasting_half_life, natural_half_life = 8, 3 %}
{# The amounts of evidence at which an estimate weighs as much as its prior. #}
{% set half_weight_people, half_weight_person_years = 10000, 2000 %}
{% set half_weight_years, half_weight_peers = 10, 10 %}

with yearly_gaps as (
    -- 1. Tier 0 is the root, and tier -1 has the finest regions.
    select
        scenario, region, tier, tier = 0 as is_root, year, exposure,
        net_migration / exposure as rate, (births - deaths) / exposure as natural_rate,
        rate - max(rate) filter (where is_root) over same_year as gap,
        natural_rate - max(natural_rate) filter (where is_root) over same_year as natural_gap
    from {{ ref('cohortes', 'tree_levels') }}
    cross join {{ ref('cohortes', 'stg_scenarios') }}
    where 'combined' in (immigration_method, emigration_method) and exposure > 0
    window same_year as (partition by scenario, year)
),

years_before_start as (
    select yearly_gaps.*, start::integer as start, start - 1 - year as years_ago
    from yearly_gaps
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    cross join unnest(generate_series(base_year - {{ trial_years }}, base_year)) as starts (start)
    where start - year between 1 and migration_trend_window
),

gap_limits as (
    select
        scenario, start, region,
        median(gap) - {{ winsorising_mads }} * mad(gap) as lowest_gap,
        median(gap) + {{ winsorising_mads }} * mad(gap) as highest_gap
    from years_before_start
    group by all
),

winsorised_gaps as (
    -- 2. An event that happens once, such as a new housing estate, should not set the forecast.
    select years_before_start.* replace ({{ clipped('gap', 'lowest_gap', 'highest_gap') }} as gap)
    from years_before_start
    inner join gap_limits using (scenario, start, region)
),

regional_estimates as (
    -- 3. Means in which a year's weight halves with each half-life that has passed.
    select
        scenario, start, region, is_root, tier, count(*) as years,
        arg_max(exposure, year) as size, median(rate) as median_rate,
        arg_max(rate, year) as last_rate, arg_max(natural_rate, year) as last_natural,
        {{ decaying_mean('gap', 1) }} as recent_gap,
        {{ decaying_mean('gap', lasting_half_life) }} as lasting_gap,
        {{ decaying_mean('natural_gap', natural_half_life) }} as natural_gap
    from winsorised_gaps
    group by all
),

root_estimates as (
    -- 4. A history shorter than a cycle may be all boom or all bust, so it is shrunk towards zero.
    select
        scenario, start,
        median_rate * {{ credibility('estimates.years ** 4', 'migration_cycle_years ** 4') }}
            as root_long_run,
        (last_rate - root_long_run) * {{ credibility('size', half_weight_people) }} as root_excess
    from regional_estimates as estimates
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where is_root
),

shrunk_to_peers as (
    -- 5. A small region's gap is mostly chance, so it is shrunk towards the mean of its peers: the
    -- regions of its tier and size class. The recent gap rests on about two years.
    select
        *,
        fsum(recent_gap) over peers / (count(*) over peers + {{ half_weight_peers }})
            as peers_recent,
        fsum(lasting_gap) over peers / (count(*) over peers + {{ half_weight_peers }})
            as peers_lasting,
        {{ credibility('2 * size', half_weight_person_years) }} as recent_weight,
        {{ credibility('years * size', half_weight_person_years) }} as lasting_weight,
        peers_recent + (recent_gap - peers_recent) * recent_weight as shrunk_recent,
        peers_lasting + (lasting_gap - peers_lasting) * lasting_weight as shrunk_lasting
    from regional_estimates
    window peers as (partition by scenario, start, tier, floor(2 * log10(size)))
),

long_run_gaps as (
    -- 6. To keep a constant share of the root, a region's migration would have to offset its whole
    -- gap in natural growth. `share_weight` is the part of that which is assumed.
    select
        shrunk.*,
        shrunk_lasting * {{ credibility('shrunk.years', half_weight_years) }}
        - share_weight * natural_gap as long_run
    from shrunk_to_peers as shrunk
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
),

centred_gaps as (
    -- 7. The gaps of a tier, weighted by size, must add up to zero.
    select
        scenario, start, region, tier, size, years, last_natural,
        shrunk_recent - fsum(shrunk_recent * size) over tiers / fsum(size) over tiers as recent_gap,
        long_run - fsum(long_run * size) over tiers / fsum(size) over tiers as long_run_gap
    from long_run_gaps
    window tiers as (partition by scenario, start, tier)
),

build_root_gaps as (
    -- The root of this build takes the mean of its finest regions, as it would in a wider build.
    select
        scenario, start, holder as region,
        {{ rate('recent_gap * size', 'size') }} as recent_gap,
        {{ rate('long_run_gap * size', 'size') }} as long_run_gap
    from centred_gaps
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where tier = -1 and holder_level = 0
    group by all
)

select
    scenario, start, region, tier, size, years, last_natural, root_long_run, root_excess,
    coalesce(build_root_gaps.recent_gap, centred_gaps.recent_gap) as recent_gap,
    coalesce(build_root_gaps.long_run_gap, centred_gaps.long_run_gap) as long_run_gap
from centred_gaps
inner join root_estimates using (scenario, start)
left join build_root_gaps using (scenario, start, region)
