-- Peaks of migration that return year after year, as students' do: over twice the ages around them,
-- and beyond chance. `sharp` is the yearly mean above those ages, which no method smooths away.
{% set series = 'flow, region, sex, origin' %}

with recent as (
    select region, sex, origin, age, immigration, emigration, moves_out
    from {{ ref('cohortes', 'history') }}
    where year >= (select base_year - 5 from {{ ref('cohortes', 'stg_build') }})
),

usual as (
    select
        {{ series }}, age, favg(events) as events, quantile_disc(events, 0.25) as in_a_low_year,
        count(*) as years
    from (unpivot recent on immigration, emigration, moves_out into name flow value events)
    where
        region in (select region from recent where greatest(immigration, emigration, moves_out) > 2)
    group by all
),

compared as (
    select
        *,
        median(events) over (
            partition by {{ series }} order by age rows between 7 preceding and 7 following
        ) as around
    from usual
    -- The root stands alone where the regions have no past.
    where
        region in (select region from {{ ref('cohortes', 'region_holders') }} where is_finest)
        or (select count(distinct region) = 1 from recent)
),

peaks as (
    select flow, holder as region, sex, origin, age, fsum(events - around) as sharp
    from compared
    inner join {{ ref('cohortes', 'region_holders') }} using (region)
    where
        age between 1 and 84 and in_a_low_year > 1.5 * around
        and events > 2 * around + 3 * sqrt((around + 1) / years)
    group by all
)

select {{ series }}, age, least(sharp, events) as sharp, events
from peaks
inner join usual using ({{ series }}, age)
