-- At each age, a straight line in time through the logarithms of the smoothed probabilities of
-- dying. The slopes are smoothed too, so that neighbouring ages do not drift apart.
{% set table = ['scenario', 'region', 'base_year', 'last_year', 'year', 'sex'] %}

with rates as (
    select * from {{ ref('cohortes', 'mortality_history') }}
    where method = 'exponential'
),

life_tables as (
    {{ life_table('rates', table + ['is_smoothed_over_years']) }}
),

logarithms as (
    -- Everyone in the open group dies, so it has a rate and no trend.
    select *, ln(nullif(if(age < 100, twice, death_rate), 0)) as logarithm
    from ({{ smoothed_risks('life_tables') }})
),

fits as (
    select
        scenario, region, base_year, last_year, sex, age,
        favg(logarithm order by year) as level,
        favg(year) filter (where logarithm is not null) as middle_year,
        -- A slope from fewer than five years is mostly noise, and is taken as zero.
        if(count(logarithm) >= 5 and max(age) < 100, regr_slope(logarithm, year order by year), 0)
            as slope
    from logarithms
    group by all
),

projected as (
    select
        scenario, region, sex, age, level, middle_year, twice as smoothed_slope,
        unnest(generate_series(base_year, last_year))::integer as year
    from ({{ twice_averaged('fits', 'slope', ['scenario', 'sex']) }})
),

surveyed_years_lived as (
    select scenario, base_year, last_year, year, sex, age, years_lived
    from {{ ref('cohortes', 'input_years_lived') }}
    inner join ({{ fitted_years('mortality_trend_window') }}) using (year)
),

probabilities as (
    select
        *,
        -- An age with no death in any year has no level. `least` would pass over that null.
        if(level is null, 0, exp(least(level + smoothed_slope * (year - middle_year), 1))) as trend,
        least(trend, 0.95) as dying
    from projected
    left join ({{ log_trend('surveyed_years_lived', ['years_lived'], ['scenario', 'sex', 'age']) }})
        using (scenario, sex, age, year)
)

select
    scenario, region, year, sex, age,
    case
        when age = 100 then trend
        when years_lived is null then {{ death_rate_from('dying') }}
        else dying / (1 - (1 - {{ clipped('years_lived', 0, 1) }}) * dying)
    end as death_rate
from probabilities
