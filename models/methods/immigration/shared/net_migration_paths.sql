-- Net migration per person reverts from its recent level to a long-run one. The data set's root has
-- a path, and each region a gap to it. A small region's gap is noisy, so it is shrunk towards its
-- parent's: by half at 10,000 person-years.
with rates as (
    select
        scenario, region, tier = 0 as is_root, chosen.base_year, year, exposure,
        net_migration / exposure as rate,
        rate - max(rate) filter (where is_root) over (partition by scenario, year) as gap,
        0.5 ** (chosen.base_year - 1 - year) as recency
    from {{ ref('cohortes', 'tree_levels') }}
    cross join {{ ref('cohortes', 'stg_scenarios') }} as chosen
    where
        'reverting' in (immigration_method, emigration_method) and exposure > 0
        and year >= chosen.base_year - migration_trend_window
),

of_root as (
    -- The median ignores booms and census revisions. It is shrunk towards zero: by half at ten
    -- years.
    select
        scenario,
        median(rate) * {{ credibility('count(*)', 10) }} as root_long_run,
        (arg_max(rate, year) - root_long_run) * {{ credibility('arg_max(exposure, year)', 10000) }}
            as root_excess
    from rates
    where is_root
    group by all
),

gaps as (
    select
        scenario, region,
        fsum(gap * recency) / fsum(recency) as recent_gap,
        favg(gap) * {{ credibility('count(*)', 10) }} as long_run_gap,
        {{ credibility('fsum(exposure * recency)', 10000) }} as recent_weight,
        {{ credibility('fsum(exposure)', 10000) }} as long_run_weight
    from rates
    group by all
),

shrunk as (
    select
        chosen.scenario, chosen.region, base_year, migration_persistence,
        unnest(generate_series(base_year, last_year))::integer as year,
        coalesce(regional.recent_weight * regional.recent_gap, 0)
        + coalesce((1 - regional.recent_weight) * above.recent_gap, 0) as recent,
        coalesce(regional.long_run_weight * regional.long_run_gap, 0)
        + coalesce((1 - regional.long_run_weight) * above.long_run_gap, 0) as long_run
    from {{ ref('cohortes', 'scenario_regions') }} as chosen
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    inner join {{ ref('cohortes', 'stg_regions') }} as tree using (region)
    left join gaps as regional using (scenario, region)
    left join gaps as above on chosen.scenario = above.scenario and tree.parent = above.region
    where not is_parent
)

select
    scenario, region, year,
    root_long_run + long_run
    + migration_persistence ** (year - base_year + 1) * (root_excess + recent - long_run)
        as net_rate
from shrunk
inner join of_root using (scenario)
