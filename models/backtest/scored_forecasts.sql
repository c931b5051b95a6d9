-- Only a year whose population was counted is scored: an interpolated one is itself a forecast.
with forecasts as (
    select * from {{ ref('cohortes', 'stg_backtests') }}
),

counted as (
    select
        year, bool_or(age_from is not null) as has_ages,
        parent is null as is_of_top
    from {{ ref('cohortes', 'stg_observations') }}
    left join {{ ref('cohortes', 'stg_regions') }} using (region)
    where topic = 'population' and kind = 'count' and year in (select year from forecasts)
    group by all
),

scored_years as (
    select region, year, bool_or(has_ages) as has_ages
    from {{ ref('cohortes', 'stg_regions') }}
    inner join counted on parent is null or not is_of_top
    group by all
),

observed as (
    select * from {{ ref('cohortes', 'observed_counts') }}
    semi join counted using (year)
),

grouped as (
    {{ five_year_groups('observed') }}
),

yearly as (
    select base_year, region, year, births, deaths
    from {{ ref('cohortes', 'yearly_flows') }}
    inner join (select distinct base_year from forecasts) as starts on year >= base_year
    where scenario = 'observed'
)

select
    scenario, base_year, region, year, year - base_year as horizon,
    forecasts.total as projected, found.total as observed,
    100 * (projected - observed) / observed as error_pct,
    if(has_ages, 100, null)
    * list_sum([abs(forecasts.by_group[i] - found.by_group[i]) for i in range(1, 37)])
    / observed as age_sex_error_pct,
    observed between p10 and p90 as in_80,
    observed between p025 and p975 as in_95,
    100 * (p90 - p10) / observed as width_80_pct,
    100 * (p975 - p025) / observed as width_95_pct,
    forecasts.births - events.births as from_births,
    events.deaths - forecasts.deaths as from_deaths,
    projected - observed - from_births - from_deaths as from_migration,
    100 * (p90 - p10 + 10 * greatest(p10 - observed, observed - p90, 0)) / observed
        as interval_score_pct
from forecasts
inner join scored_years using (region, year)
inner join ({{ by_sex_and_group('grouped', ['region', 'year']) }}) as found using (region, year)
left join ({{ events_so_far('yearly', ['base_year', 'region']) }}) as events
    using (base_year, region, year)
where found.total > 0
