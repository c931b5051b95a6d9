-- What one base year's run hands on to be scored: the scenarios, and four baselines.
with build as (
    select max(base_year) as base_year, max(years) as years
    from {{ ref('cohortes', 'stg_scenarios') }}
),

recent as (
    select region, year, sex, first_age, population
    from ({{ five_year_groups(ref('cohortes', 'observed_counts')) }})
    inner join build on year between base_year - 5 and base_year
),

growth as (
    select
        region,
        (arg_max(total, year) - arg_min(total, year)) / nullif(arg_max(total, year), 0)
        / nullif(max(year) - min(year), 0) as yearly_change
    from ({{ by_sex_and_group('recent', ['region', 'year']) }})
    group by all
),

held as (
    select
        region, sex, first_age, population, coalesce(yearly_change, 0) as yearly_change,
        unnest(generate_series(1, years)) as ahead
    from recent
    inner join build on year = base_year
    inner join growth using (region)
),

baselines as (
    select 'naive_constant' as scenario, * exclude (yearly_change) from held
    union all by name
    select
        'naive_linear' as scenario,
        * exclude (yearly_change)
        replace (population * greatest(1 + yearly_change * ahead, 0) as population)
    from held
    union all by name
    -- The mean of a region's linear trend and of a constant share of its parent's.
    select
        'linear_share' as scenario, held.region, sex, first_age, ahead,
        population / 2 * (
            greatest(1 + held.yearly_change * ahead, 0)
            + greatest(1 + coalesce(above.yearly_change, held.yearly_change) * ahead, 0)
        ) as population
    from held
    inner join {{ ref('cohortes', 'stg_regions') }} using (region)
    left join growth as above on parent = above.region
    union all by name
    select 'hamilton_perry' as scenario, * from {{ ref('cohortes', 'hamilton_perry') }}
),

grouped as (
    select scenario, region, (base_year + ahead)::integer as year, sex, first_age, population
    from baselines
    inner join build on ahead <= years
    union all
    select * from ({{ five_year_groups(ref('cohortes', 'projected_counts')) }})
),

yearly as (
    select scenario, region, year, fsum(births) as births, fsum(deaths) as deaths
    from {{ ref('cohortes', 'projected_counts') }}
    group by all
),

intervals as (
    select scenario, region, year, p025, p10, p90, p975
    from {{ ref('cohortes', 'calibrated_intervals') }}
    where measure = 'population' and sex = 'all' and age_group = 'all'
)

select scenario, base_year, region, year, total, by_group, births, deaths, p025, p10, p90, p975
from ({{ by_sex_and_group('grouped', ['scenario', 'region', 'year']) }})
inner join build on year > base_year
left join ({{ events_so_far('yearly', ['scenario', 'region']) }}) using (scenario, region, year)
left join intervals using (scenario, region, year)
