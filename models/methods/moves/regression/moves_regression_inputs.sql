-- Each region's index of moves and its foreign arrivals: observed, and then the arrivals to come.
with by_age as (
    select
        scenario, region, year, sex, age, {{ cohort_rate('moves_out') }} as rate,
        fsum(immigration) filter (where origin <> 'native') as arrivals
    from ({{ recent_history('moves', 'regression', 'moves_regression_window') }})
    where not is_root
    group by all
),

completions as (
    -- The register's additions by omission are arrivals too, which the data set may lack.
    select scenario, year, any_value(value) / nullif(fsum(arrivals), 0) as completion
    from by_age
    inner join {{ ref('cohortes', 'stg_assumptions') }} using (scenario, year)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where parameter = 'past_foreign_immigration' and regress_on_completed_arrivals = 1
    group by all
),

observed as (
    select
        scenario, region, year, sex, fsum(rate) as moves_index,
        fsum(arrivals * coalesce(completion, 1)) as arrivals
    from by_age
    left join completions using (scenario, year)
    group by all
),

repairs as (
    select scenario, year, value = 1 as is_repaired
    from {{ ref('cohortes', 'stg_assumptions') }}
    where parameter = 'repair_moves_index'
),

together as (
    -- A census year is under-registered, and takes the mean of its neighbours.
    select
        scenario, region, year, sex, arrivals,
        coalesce(
            if(is_repaired, (lag(moves_index) over years + lead(moves_index) over years) / 2, null),
            moves_index
        ) as moves_index
    from observed
    left join repairs using (scenario, year)
    window years as (partition by scenario, region, sex order by year)
    union all by name
    select
        scenario, region, year, sex, coalesce(fsum(immigrants), 0) as arrivals
    from (select distinct scenario, region, sex from observed) as series
    inner join (
        select scenario, unnest(range(base_year, base_year + regional_years))::integer as year
        from {{ ref('cohortes', 'stg_scenarios') }}
    ) using (scenario)
    left join (from {{ ref('cohortes', 'expected_immigration') }} where origin <> 'native')
        using (scenario, region, year, sex)
    group by all
)

select
    together.*,
    coalesce(drop_current_immigration, 0) = 0 as uses_current,
    coalesce(drop_lagged_immigration, 0) = 0 as uses_lagged
from together
left join ({{ stated_constant('drop_current_immigration') }}) using (scenario, region, sex)
left join ({{ stated_constant('drop_lagged_immigration') }}) using (scenario, region, sex)
