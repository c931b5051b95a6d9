-- The region's index over its latest years × a sex differential × a calendar. The last two are
-- steadier, and are means over the longer window.
with recent as (
    {{ recent_history('moves', 'calendar', 'greatest(moves_window, moves_index_window)') }}
),

rates as (
    select
        scenario, region, base_year - year as years_back, year, origin, age,
        coalesce(recent.sex, 'all') as sex,
        {{ cohort_rate('moves_out') }} as rate
    from recent
    where not is_root
    group by scenario, region, base_year, year, origin, age, rollup(recent.sex)
),

indices as (
    select scenario, region, years_back, sex, origin, fsum(rate) as moves_index
    from rates
    group by all
),

levels as (
    select
        scenario, region, base_year, one_sex.sex, origin,
        favg(both_sexes.moves_index) filter (where years_back <= moves_index_window) as mean_index,
        favg(one_sex.moves_index / nullif(both_sexes.moves_index, 0))
        filter (where years_back <= moves_window) as differential
    from indices as one_sex
    inner join indices as both_sexes using (scenario, region, years_back, origin)
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where one_sex.sex <> 'all' and both_sexes.sex = 'all'
    group by all
),

in_window as (
    select rates.*
    from rates
    inner join {{ ref('cohortes', 'stg_scenarios') }} using (scenario)
    where sex <> 'all' and years_back <= moves_window
)

select
    scenario, region, base_year as year, sex, origin, age,
    coalesce(mean_index * differential * calendar, 0) as rate
from ({{ mean_calendar('in_window', 'rate', 'moves_out') }})
inner join levels using (scenario, region, sex, origin)
