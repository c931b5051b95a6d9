-- Net migration per person, from each start: the root's path and each region's gap, beside the
-- outcome where that is before the base year. A trial start needs three years of history.
with ahead as (
    select
        scenario, start, region, tier, size, last_natural, year::integer as year,
        migration_persistence ** (year - start + 1) as remaining_share,
        root_long_run + remaining_share * root_excess as root_rate,
        long_run_gap + remaining_share * (recent_gap - long_run_gap) as gap
    from {{ ref('cohortes', 'combined_starts') }} as starts
    left join {{ ref('cohortes', 'scenario_regions') }} using (scenario, region)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    cross join
        unnest(
            generate_series(
                start, if(start = base_year, last_year, least(start + 10, base_year) - 1)
            )
        ) as every_year (year)
    where start = base_year or starts.years >= 3
)

select
    scenario, start, region, tier, size, year, root_rate, gap,
    last_natural - (births - deaths) / nullif(exposure, 0) as natural_error,
    net_migration / nullif(exposure, 0) as found,
    found - max(found) filter (where tier = 0) over (partition by scenario, start, year)
        as found_gap
from ahead
left join (
    select * exclude (tier) from {{ ref('cohortes', 'tree_levels') }}
) as outcomes using (region, year)
