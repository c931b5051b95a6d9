-- Of each year's foreign arrivals a share leaves again, fewer with every year that passes, over
-- twelve years. A stated level of their emigration replaces this.
with of_everyone as (
    -- The published share is of foreigners, so without origin the window's observed share is used.
    -- No more can leave again than came.
    select
        scenario, {{ rate('emigration', 'immigration') }} as share,
        if(share > 1, 1, share) as observed_share
    from ({{ recent_history('emigration', 'returns', 'emigration_window') }})
    where
        is_root and origin = 'all' and scenario not in (
            select scenario from {{ ref('cohortes', 'stg_assumptions') }}
            where parameter = 'return_share' and stated_by is not null
        )
    group by all
),

chosen as (
    select stg_scenarios.* replace (coalesce(observed_share, return_share) as return_share)
    from {{ ref('cohortes', 'stg_scenarios') }}
    left join of_everyone using (scenario)
    where emigration_method = 'returns'
),

observed as (
    select year, origin, fsum(immigration) as arrivals
    from {{ ref('cohortes', 'history') }}
    where origin <> 'native' and region in (select region from {{ ref('cohortes', 'stg_build') }})
    group by all
),

past as (
    -- Years before the first observed one are like it.
    select
        chosen.scenario,
        base_year - back as year,
        coalesce(value, arg_min(arrivals, abs(observed.year - base_year + back)))
            as arrivals
    from chosen
    cross join generate_series(1, 11) as lags (back)
    cross join observed
    left join {{ ref('cohortes', 'stg_assumptions') }} as stated
        on
            chosen.scenario = stated.scenario and stated.year = base_year - back
            and parameter = 'past_foreign_immigration'
    group by chosen.scenario, base_year, back, value
),

inflows as (
    select * from past
    union all
    select scenario, year, fsum(immigrants) as arrivals
    from {{ ref('cohortes', 'expected_immigration') }}
    where is_root and origin <> 'native'
    group by all
),

returns as (
    select
        scenario, (year + duration)::integer as year,
        fsum(arrivals * return_share * return_first_year_share * exp(-return_decay * duration))
            as value
    from inflows
    inner join chosen using (scenario)
    cross join generate_series(0, 11) as durations (duration)
    where year + duration between base_year and base_year + years - 1
    group by all
)

select
    scenario, 'emigration' as parameter, 'emigration' as component, 'count' as measure, region,
    'all' as sex, if(stg_build.origin is null, 'all', 'foreign') as origin, year, value,
    false as is_single_year
from returns
cross join {{ ref('cohortes', 'stg_build') }}
where scenario not in (
    select stated.scenario from {{ ref('cohortes', 'stg_assumptions') }} as stated
    where
        parameter in ('emigration', 'emigration_index') and stated.origin <> 'native'
        and stated.region in (select region from {{ ref('cohortes', 'stg_build') }})
)
