-- Without a survey of sizes, counted ones stand for every sex and age.
with given as (
    {{ survey_of_the_build(ref('cohortes', 'input_household_sizes')) }}
)

select * from given
union all by name
-- A sample's areas lean on all of it, whichever root is built.
select *, false as is_wider
from {{ ref('cohortes', 'input_household_sizes') }}
where
    year in (select given.year from given)
    and region not in (
        select holder from {{ ref('cohortes', 'tree_holders') }}
        semi join {{ ref('cohortes', 'region_holders') }} using (region)
    )
union all by name
select
    year, counted.region, false as is_wider, 0 as age_from, 100 as age_to, household_size,
    household_size * households as persons
from {{ ref('cohortes', 'stg_households') }} as counted
cross join {{ ref('cohortes', 'stg_build') }}
where
    household_size is not null
    and not exists (
        select 1 from given
        where year <= base_year
    )
