-- What each resident takes up of a stated capacity: dwellings, jobs, or a place in a total.
-- `unused` is what the fixed number outside households would have taken.
with led as (
    select scenario, component from {{ ref('cohortes', 'stg_assumptions') }}
    where measure = 'capacity'
    union distinct
    select scenario, component from {{ ref('cohortes', 'stg_changes') }}
    where measure = 'capacity'
),

people as (
    select
        scenario, component, region, sex, origin, age,
        unnest(generate_series(base_year, last_year + 1))::integer as year
    from led
    inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    inner join {{ ref('cohortes', 'base_population') }} using (region)
    where not is_parent
),

dwellings as (
    select people.*, headship_rate * coverage / occupancy as of_resident
    from people
    inner join {{ ref('cohortes', 'assumed_headship') }} using (scenario, region, year, origin)
    where component = 'housing' and age between age_from and age_to
),

labour_market as (
    select
        scenario, region_holders.region, year,
        arg_max(value, holder_level) filter (where parameter = 'unemployment_rate') as unemployed,
        arg_max(value, holder_level) filter (where parameter = 'commuting_ratio') as commuting,
        ({{ all_changes('unemployment_rate') }}) as unemployed_change,
        ({{ all_changes('commuting_ratio') }}) as commuting_change
    from {{ ref('cohortes', 'stated_values') }} as stated
    inner join {{ ref('cohortes', 'region_holders') }} as region_holders on stated.region = holder
    where component = 'labour'
    group by scenario, region_holders.region, year
)

select
    dwellings.* exclude (of_resident),
    of_resident * (1 - coalesce(collective_share, 0)) as capacity,
    of_resident * coalesce(collective_number, 0) as unused
from dwellings
left join {{ ref('cohortes', 'assumed_collective') }}
    using (scenario, region, year, sex, origin, age)
union all by name
select
    people.*,
    rate * (1 - {{ clipped(changed('coalesce(unemployed, 0)', 'unemployed_change'), 0, 0.95) }})
    / greatest({{ changed('coalesce(commuting, 1)', 'commuting_change') }}, 0.01) as capacity,
    0 as unused
from people
inner join {{ ref('cohortes', 'assumed_part_rates') }} using (scenario, region, year, sex, origin)
left join labour_market using (scenario, region, year)
where component = 'jobs' and measure = 'labour_force' and age between age_from and age_to
union all by name
select *, 1 as capacity, 0 as unused from people
where component = 'population'
