-- The mean of the window's yearly destination shares, for each class that the data tells apart.
-- The method `double_average` pools the window instead, over both sexes and by stage of life.
{% set leavers = ['scenario', 'from_region', 'sex', 'origin', 'age_from', 'age_to'] %}

with recent as (
    select
        moves.* exclude (scenario) replace (moves * entered.weight as moves), chosen.scenario,
        moves_method = 'double_average' as is_pooled,
        len(list_filter([20, 40, 65], lambda first_age: first_age <= age_from)) as stage,
        if(is_pooled, stage, age_from) as band
    from {{ ref('cohortes', 'observed_moves') }} as moves
    inner join {{ ref('cohortes', 'stg_scenarios') }} as chosen
        on moves.year between base_year - moves_window and base_year - 1
    inner join {{ ref('cohortes', 'history_basis') }} as entered
        on to_region = entered.region and moves.year = entered.year
    where regional_years > 0 and entered.weight > 0 and moves.year >= window_starts['moves']
),

classed as (
    select
        scenario, from_region, to_region, moves,
        if(is_pooled, 0, year) as period,
        if(is_pooled, 'all', recent.sex) as sex,
        if(is_pooled, 'all', recent.origin) as origin,
        min(recent.age_from) over bands as age_from,
        max(recent.age_to) over bands as age_to
    from recent
    window bands as (partition by scenario, band)
),

shares as (
    select *, {{ share_of('moves', leavers + ['period']) }} as share
    from classed
)

select {{ leavers | join(', ') }}, to_region, fsum(share) as weight
from shares
group by all
