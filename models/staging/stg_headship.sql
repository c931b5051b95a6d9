-- Households that were counted before any survey take a standard shape.
with given as (
    {{ survey_of_the_build(ref('cohortes', 'input_headship')) }}
)

-- A survey with no weights gives only rates, as one of a wider region does.
select * replace (is_wider or is_unweighted as is_wider) from given
union all by name
select
    (
        select min(year) from {{ ref('cohortes', 'stg_households') }}
    ) as year, region, true as is_wider,
    age_from, age_to, 1 as persons, rate as heads
from {{ ref('cohortes', 'standard_headship') }}
cross join {{ ref('cohortes', 'stg_build') }}
where
    exists (
        select 1 from {{ ref('cohortes', 'stg_households') }}
        where year <= base_year
    )
    and not exists (
        select 1 from given
        where year <= base_year
    )
