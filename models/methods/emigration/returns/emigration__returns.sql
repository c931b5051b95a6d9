-- The root's rates, which the engine scales to `return_emigration`, and each region's calendar
-- at a ratio to the root's index that closes half its gap to 1 along a parabola.
{% set series = ['scenario', 'region', 'is_root', 'sex', 'origin'] %}

with recent as (
    {{ recent_history('emigration', 'returns', 'emigration_window') }}
),

calendars as (
    {{ retirement_calendar('recent', 'emigration', series) }}
),

at_root_level as (
    select
        {{ series | join(', ') }}, age,
        calendar * max(exit_index) filter (where is_root) over (partition by scenario, sex, origin)
            as rate
    from calendars
),

origin_mix as (
    select region, sex, origin, age, {{ share_of('population', ['region', 'sex', 'age']) }} as share
    from {{ ref('cohortes', 'base_population') }}
),

observed_rates as (
    select scenario, region, sex, age, {{ cohort_rate('emigration') }} as rate
    from recent
    group by all
),

observed_indices as (
    select scenario, region, sex, fsum(rate) as observed_index
    from observed_rates
    group by all
),

indices as (
    -- The ratio is of both origins together, so the region's mix of them is taken out first.
    select scenario, region, is_root, sex, observed_index, fsum(rate * share) as mixed_index
    from at_root_level
    inner join origin_mix using (region, sex, origin, age)
    inner join observed_indices using (scenario, region, sex)
    group by all
),

ratios as (
    select
        scenario, regional.region, sex,
        coalesce(root.mixed_index / nullif(regional.mixed_index, 0), 1) as unmixing,
        coalesce(emigration_ratio, regional.observed_index / nullif(root.observed_index, 0), 1)
            as first_ratio
    from indices as regional
    left join ({{ stated_constant('emigration_ratio') }}) using (scenario, region, sex)
    inner join indices as root using (scenario, sex)
    where root.is_root
),

paths as (
    select
        scenario, region, sex, unmixing, (base_year + step)::integer as year,
        first_ratio + (1 - first_ratio) / 2 * (step / convergence_years) ** 2 as ratio
    from ratios
    inner join (
        select
            scenario, base_year, convergence_years,
            unnest(generate_series(0, convergence_years)) as step
        from {{ ref('cohortes', 'stg_scenarios') }}
    ) using (scenario)
)

select scenario, region, year, sex, origin, age, rate * unmixing * ratio as rate, ratio
from at_root_level
inner join paths using (scenario, region, sex)
