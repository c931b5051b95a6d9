-- How each zone's population of each sex and age grows from the base year. Its weight is its share
-- of arrivals: as stated, or else as observed, or else by its size.
with chosen as (
    select * from {{ ref('cohortes', 'stg_scenarios') }}
    where immigration_method = 'world_zones'
),

steps as (
    select zone, sex, age_from, year, people, unnest(generate_series(age_from, age_to)) as age
    from {{ ref('cohortes', 'input_world_zones') }}
    where exists (select 1 from chosen)
),

stretches as (
    select
        *,
        lag(year) over by_year is null as is_first,
        lead(year) over by_year as next_year,
        coalesce((lead(people) over by_year - people) / (next_year - year), 0) as slope
    from steps
    window by_year as (partition by zone, sex, age order by year)
),

yearly as (
    select
        scenario, zone, sex, age, age_from, years.year,
        people + slope * greatest(years.year - stretches.year, 0) as residents,
        first(residents) over (partition by scenario, zone, sex, age order by years.year)
            as at_start
    from stretches
    inner join (
        select scenario, unnest(range(base_year, base_year + years))::integer as year from chosen
    ) as years
        on (years.year >= stretches.year or is_first) and years.year < coalesce(next_year, 9999)
),

candidates as (
    select scenario, detail as zone, value as weight, 1 as rank
    from {{ ref('cohortes', 'stg_assumptions') }}
    where parameter = 'zone_share'
    union all
    select scenario, zone, fsum(value) as weight, 2 as rank
    from {{ ref('cohortes', 'stg_observations') }}
    inner join chosen
        on coalesce(year between base_year - immigration_window and base_year - 1, true)
    where topic = 'immigration' and kind <> 'rate' and zone is not null
    group by all
    union all
    select scenario, zone, fsum(at_start) filter (where age = age_from) as weight, 3 as rank
    from yearly
    group by all
),

weights as (
    select * from candidates
    semi join steps using (zone)
    qualify rank = min(rank) over (partition by scenario)
)

select
    scenario, zone, year, sex, age::integer as age, rank = 3 as is_by_size, weight,
    coalesce(residents / nullif(at_start, 0), 1) as growth
from yearly
inner join weights using (scenario, zone)
