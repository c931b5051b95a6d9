-- The shares of first, second, third and later births at each age, in each year before the base
-- year. A year without them takes the latest before it, or else the first.
with build as (
    select base_year from {{ ref('cohortes', 'stg_build') }}
),

given as (
    select
        coalesce(region, '') as place, coalesce(year, 0) as given_year, standard.age,
        least(birth_order, 4) as birth_order, value
    from {{ ref('cohortes', 'stg_observations') }}
    cross join build
    inner join {{ ref('cohortes', 'stg_standards') }} as standard
        on standard.age between coalesce(age_from, 0) and coalesce(age_to, 100)
    where topic = 'births' and birth_order is not null and coalesce(year, 0) < base_year
),

summed as (
    select place as area, given_year, age, birth_order, fsum(value) as births
    from given
    where place <> ''
    group by all
    union all
    select '' as area, given_year, age, birth_order, fsum(value) as births
    from given
    group by all
),

years as (
    select
        area, year, year >= min(given_year) as is_known,
        coalesce(max(given_year) filter (where given_year <= year), min(given_year)) as nearest
    from (select distinct area, given_year from summed) as given_years
    cross join (select distinct year from {{ ref('cohortes', 'history') }})
    group by area, year
),

grid as (
    select area, year, is_known, nearest as given_year, age, birth_order::integer as birth_order
    from years
    cross join {{ ref('cohortes', 'stg_standards') }}
    cross join generate_series(1, 4) as orders (birth_order)
    where age between 10 and 59
)

select
    area, year, is_known, age, birth_order,
    -- The few births at an age that the data leaves out count as first ones.
    coalesce(
        {{ share_of('coalesce(births, 0)', ['area', 'year', 'age']) }}, (birth_order = 1)::double
    ) as share
from grid
left join summed using (area, given_year, age, birth_order)
