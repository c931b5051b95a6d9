-- Where sizes were counted, the sizes that the base year has too many of each give up a fixed part,
-- which goes to those that it lacks. That meets the counts and keeps every region's number.
{% set place = 'scenario, is_national, region, year' %}
{% set counted = 'scenario, is_national, holder' %}

with counts as (
    select
        region, holder, household_size, share,
        max(household_size) over (partition by counts.year) as largest
    from {{ ref('cohortes', 'counted_size_shares') }} as counts
    where counts.year <= (select base_year from {{ ref('cohortes', 'stg_build') }})
    qualify counts.year = max(counts.year) over (partition by region)
),

sized as (
    select
        {{ place }}, holder, least(household_size, largest) as household_size,
        fsum(households) as households
    from {{ ref('cohortes', 'sized_households') }}
    left join (select distinct region, holder, largest from counts) as holders using (region)
    group by all
),

at_base as (
    select {{ counted }}, household_size, fsum(households) as households
    from sized
    where year = (select base_year from {{ ref('cohortes', 'stg_build') }}) and holder is not null
    group by all
),

gaps as (
    select
        {{ counted }}, household_size,
        {{ share_of('coalesce(households, 0)', [counted]) }} as modelled_share,
        coalesce(share, 0) - modelled_share as gap
    from at_base
    left join (select distinct holder, household_size, share from counts) as shares
        using (holder, household_size)
),

transfers as (
    select
        {{ counted }}, household_size, greatest(-gap, 0) / nullif(modelled_share, 0) as given_up,
        {{ share_of('greatest(gap, 0)', [counted]) }} as taken_up
    from gaps
)

select
    scenario, region, year, household_size,
    households * (1 - coalesce(given_up, 0)) + coalesce(
        taken_up * fsum(households * given_up) over (partition by {{ place }}), 0
    ) as households
from sized
left join transfers using ({{ counted }}, household_size)
semi join (
    select {{ place }} from {{ ref('cohortes', 'household_cells') }}
    where is_finest
) as finest using ({{ place }})
union all
select scenario, region, year, household_size, fsum(households * share) as households
from {{ ref('cohortes', 'household_cells') }}
inner join {{ ref('cohortes', 'counted_size_shares') }} using (region, year)
where scenario = 'observed' and is_finest
group by all
