-- The latest rates, held or on their trend for a while, and then what is stated of them.
{% set cell = 'scenario, measure, region, sex, origin, age_from, age_to' %}
{% set narrowness = "(holder_level, stated.sex <> 'all', stated.age_from - stated.age_to)" %}
{% set factor = changed('coalesce(factor, 1)', 'factor_change') %}
{% set stated_level = 'coalesce(stated_rate, rate) * ' ~ factor %}

with windows as (
    select scenario, detail as measure, value as trend_window
    from {{ ref('cohortes', 'stg_assumptions') }}
    where parameter = 'derived_trend_window'
),

known as (
    select
        {{ cell }}, year, rate, base_year, last_year, derived_trend_years,
        max(year) over (partition by scenario, measure) - year < trend_window as is_in_window
    from {{ ref('cohortes', 'part_rates') }}
    inner join {{ ref('cohortes', 'scenario_regions') }} using (region)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    left join windows using (scenario, measure)
    where year <= base_year
),

lines as (
    select
        {{ cell }}, base_year, last_year, derived_trend_years, arg_max(rate, year) as last_rate,
        if(count_if(is_in_window) > 1, regr_slope(rate, year) filter (where is_in_window), 0)
            as slope
    from known
    group by all
),

yearly as (
    select
        {{ cell }}, year::integer as year, last_rate,
        last_rate + slope * least(year - base_year, derived_trend_years) as rate
    from lines
    cross join unnest(generate_series(base_year, last_year + 1)) as years (year)
),

changes as (
    select
        yearly.scenario, yearly.measure, yearly.region, yearly.sex, yearly.origin, yearly.age_from,
        yearly.age_to, yearly.year,
        product(value) filter (where stated.measure = 'factor') as factor,
        arg_max(value + start_weight * last_rate, {{ narrowness }})
        filter (where stated.measure = 'rate') as stated_rate,
        ({{ all_changes('derived_rate') }}) as rate_change,
        ({{ all_changes('derived_factor') }}) as factor_change
    from yearly
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    inner join {{ ref('cohortes', 'stated_values') }} as stated
        on
            yearly.scenario = stated.scenario and yearly.year = stated.year
            and yearly.measure = stated.detail and holder = stated.region
    where
        component = 'derived' and yearly.age_from between stated.age_from and stated.age_to
        and stated.sex in (yearly.sex, 'all') and stated.origin in (yearly.origin, 'all')
        -- A rate for the labour force at large is not about children.
        and (last_rate > 0 or stated.age_from > 0 or stated.age_to < 100)
    group by
        yearly.scenario, yearly.measure, yearly.region, yearly.sex, yearly.origin, yearly.age_from,
        yearly.age_to, yearly.year
)

select
    {{ cell }}, year,
    {{ clipped(changed(stated_level, 'rate_change'), 0, 'greatest(last_rate, 1)') }} as rate
from yearly
left join changes using ({{ cell }}, year)
