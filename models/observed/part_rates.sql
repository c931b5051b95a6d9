-- Each part's share of the residents, in each year that it is given, for the finest regions and the
-- root. The finest ages give a cell its shape, and the narrowest row of the year its level.
{% set cell = 'measure, year, region, sex, origin, age_from, age_to' %}

with given as (
    select
        *,
        row_number() over (order by file, line) as id,
        age_from > 0 or age_to < 100 as has_ages,
        (sex <> 'all')::integer + (origin <> 'all')::integer as details
    from {{ ref('cohortes', 'stg_parts') }}
),

cuts as (
    select distinct measure, unnest([0, age_from, age_to + 1]) as age from given
),

age_groups as (
    select
        measure, age as age_from,
        lead(age, 1, 101) over (partition by measure order by age) - 1 as age_to
    from cuts
    where age <= 100
),

stocks as not materialized (
    select year as stock_year, region, sex, origin, age, population
    from {{ ref('cohortes', 'observed_cells') }}
    where is_national = (
        select bool_and(is_national) from {{ ref('cohortes', 'observed_cells') }}
        where year = (select base_year from {{ ref('cohortes', 'stg_build') }})
    )
),

years as (
    select measure, year, arg_min(stock_year, (abs(stock_year - year), stock_year)) as stock_year
    from (select distinct measure, year from given) as given_years
    cross join (select distinct stock_year from stocks) as stock_years
    group by all
),

cells as (
    select {{ cell }}, fsum(population) as people
    from years
    inner join age_groups using (measure)
    inner join stocks using (stock_year)
    where age between age_from and age_to
    group by all
),

covered as (
    select
        cells.*, id, has_ages, details, holder_level, given.age_to - given.age_from as width,
        fsum(people) over (partition by id) as all_people,
        coalesce(if(kind = 'rate', value, value / nullif(all_people, 0)), 0) as given_rate
    from cells
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    inner join given
        on cells.measure = given.measure and cells.year = given.year and holder = given.region
    where
        given.sex in (cells.sex, 'all') and given.origin in (cells.origin, 'all')
        and cells.age_from between given.age_from and given.age_to
),

candidates as (
    -- Once any row has had ages, a row without them is a level and no shape.
    select
        {{ cell }}, arg_max(given_rate, (-width, holder_level, details, id)) as given_rate,
        max((-width, holder_level, details)) as fineness
    from covered
    where
        has_ages
        or not exists (
            select 1 from given
            where given.has_ages and given.measure = covered.measure and given.year <= covered.year
        )
    group by all
),

shapes as (
    select
        {{ cell }}, people,
        coalesce(
            arg_max(given_rate, (fineness, year)) filter (where given_rate is not null) over (
                partition by measure, region, sex, origin, age_from order by year
            ),
            0
        ) as shape
    from cells
    left join candidates using ({{ cell }})
),

levels as (
    select
        {{ cell }},
        coalesce(
            shape * given_rate * all_people
            / nullif(fsum(shape * shapes.people) over (partition by id), 0),
            given_rate
        ) as met_rate
    from covered
    inner join shapes using ({{ cell }})
    qualify row_number() over (
        partition by {{ cell }} order by holder_level desc, width asc, details desc, id asc
    ) = 1
),

of_places as (
    select
        {{ cell }}, people,
        coalesce(
            last(met_rate ignore nulls) over (
                partition by measure, region, sex, origin, age_from order by year
            ),
            0
        ) as rate
    from shapes
    left join levels using ({{ cell }})
)

select * from of_places
where region not in (select region from {{ ref('cohortes', 'stg_build') }})
union all by name
select
    measure, year, stg_build.region, sex, of_places.origin, age_from, age_to,
    fsum(people) as people, coalesce({{ rate('rate * people', 'people') }}, favg(rate)) as rate
from of_places
cross join {{ ref('cohortes', 'stg_build') }}
group by all
