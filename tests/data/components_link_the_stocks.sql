-- A year's components must start from the population of its 1 January, and end on the next.
-- Components are by cohort: their `age` is that at the end of the year. Returns failing cells.
{% set cell = 'sex, origin, age' %}

-- The national tables have an empty region here, which keeps them apart from the regional ones.
with components as not materialized (
    select scenario, region, year, {{ cell }}, population_start, population_end
    from {{ ref('cohortes', 'components') }}
    union all
    select scenario, '' as region, year, {{ cell }}, population_start, population_end
    from {{ ref('cohortes', 'national_components') }}
),

stocks as not materialized (
    select scenario, region, year, {{ cell }}, population from {{ ref('cohortes', 'population') }}
    union all
    select scenario, '' as region, year, {{ cell }}, population
    from {{ ref('cohortes', 'national_population') }}
),

-- Each cohort's people at the start and at the end of a year, as each of the two tables has them.
figures as not materialized (
    select
        scenario, region, year, {{ cell }},
        false as is_end, true as is_from_components, population_start as people
    from components
    union all
    select
        scenario, region, year, {{ cell }},
        true as is_end, true as is_from_components, population_end as people
    from components
    union all
    -- A stock starts its year, in the cohort that ends it one year older.
    select
        scenario, region, year, sex, origin, least(stocks.age + 1, 100) as age,
        false as is_end, false as is_from_components, population as people
    from stocks
    union all
    -- It also ends the year before.
    select
        scenario, region, stocks.year - 1 as year, {{ cell }},
        true as is_end, false as is_from_components, population as people
    from stocks
),

-- Grouping every cell would take too much memory, so a checksum first finds where to look. An empty
-- cell may have no row, and counts for nothing.
checksums as not materialized (
    select
        *,
        age = 100 as is_open_age,
        if(people = 0, 0, (hash({{ cell }}, is_end, people) >> 1)::bigint) as checksum
    from figures
),

-- The checksums cancel where both tables agree to the bit. The open cohort starts as the sum of two
-- ages and never does, so it is a group apart.
suspect_groups as (
    select scenario, region, year, is_open_age
    from checksums
    group by all
    having sum(if(is_from_components, checksum, -checksum)) <> 0 and bool_or(is_from_components)
),

suspect_cells as (
    select
        scenario, region, year, {{ cell }}, is_end,
        fsum(people) filter (where is_from_components) as in_components,
        coalesce(fsum(people) filter (where not is_from_components), 0) as in_population
    from checksums
    semi join suspect_groups using (scenario, region, year, is_open_age)
    group by all
    having bool_or(is_from_components)
)

select * from suspect_cells
where {{ differs('in_components', 'in_population') }}
