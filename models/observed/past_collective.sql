-- Residents outside households in the years of surveys and counts, and the base year, at every
-- level. A year takes the latest shares before it, or else the first, given in `known_from`.
with years as (
    select year from {{ ref('cohortes', 'stg_headship') }}
    union
    select year from {{ ref('cohortes', 'stg_households') }}
    union
    select base_year from {{ ref('cohortes', 'stg_build') }}
),

shares as (
    select * exclude (year), year as known_from from {{ ref('cohortes', 'part_rates') }}
    where measure = 'collective'
),

nearest as (
    select
        year, coalesce(max(known_from) filter (where known_from <= year), min(known_from))
            as known_from
    from years
    cross join (select distinct known_from from shares) as given
    group by year
)

select year, holder as region, origin, age, known_from, fsum(population * rate) as collective
from {{ ref('cohortes', 'observed_cells') }}
inner join nearest using (year)
inner join shares using (known_from, region, sex, origin)
inner join {{ ref('cohortes', 'region_holders') }} using (region)
where age between age_from and age_to and is_national = (holder_level = 0)
group by all
