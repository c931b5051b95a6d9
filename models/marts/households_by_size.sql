-- The propensities' sizes, brought to the scenario's own number of households: a common share of
-- households grows or shrinks by one person, until they hold the whole population again.
{% set place = ['scenario', 'region', 'year'] %}
{% set keys = place | join(', ') %}

with totals as (
    select {{ keys }}, is_national, fsum(households) as total
    from {{ ref('household_cells') }}
    where is_finest
    group by all
),

shares as (
    select
        {{ keys }}, household_size, total,
        {{ share_of('households', place) }} as share,
        fsum(households * household_size) over places
        * (1 / nullif(total, 0) - 1 / nullif(fsum(households) over places, 0)) as size_gap,
        household_size = if(size_gap > 0, max(household_size) over places, 1) as is_at_limit
    from {{ ref('propensity_households') }}
    inner join totals using ({{ keys }}, is_national)
    window places as (partition by {{ keys }})
),

shifts as (
    select
        *,
        coalesce(
            abs(size_gap)
            / nullif(fsum(if(is_at_limit, 0, share)) over (partition by {{ keys }}), 0),
            0
        ) as shift,
        if(is_at_limit, 0, shift * share) as shifted
    from shares
)

select
    {{ keys }}, household_size,
    total * (
        share - shifted
        + if(size_gap > 0, lag(shifted, 1, 0) over sizes, lead(shifted, 1, 0) over sizes)
    ) as households
from shifts
where shift <= 1 and size_gap is not null
window sizes as (partition by {{ keys }} order by household_size)
