-- A place's count in a year: its total if a file gives one, and else the sum of its sizes.
with by_file as (
    select
        year, region, file, bool_or(household_size is null) as is_total, fsum(households) as count
    from {{ ref('cohortes', 'stg_households') }}
    group by all
)

select year, region, arg_max(count, (is_total, file)) as households
from by_file
group by all
