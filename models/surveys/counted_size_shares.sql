-- The counted shares of each size that the root and each finest region take in a year: those of the
-- nearest place that holds it. A root with no count takes those of all the others.
with counted as (
    select year, region, household_size, households
    from {{ ref('cohortes', 'stg_households') }}
    where household_size is not null
    qualify file = min(file) over (partition by year, region)
),

with_root as (
    select * from counted
    union all
    select year, stg_build.region, household_size, fsum(households) as households
    from counted
    cross join {{ ref('cohortes', 'stg_build') }}
    where (year, stg_build.region) not in (select (other.year, other.region) from counted as other)
    group by all
),

shares as (
    select
        year, region as holder, household_size,
        {{ share_of('households', ['year', 'region']) }} as share
    from with_root
)

select year, region, holder, household_size, share
from shares
inner join {{ ref('cohortes', 'region_holders') }} using (holder)
where share is not null and (is_finest or region = holder and holder_level = 0)
qualify holder_level = max(holder_level) over (partition by year, region)
