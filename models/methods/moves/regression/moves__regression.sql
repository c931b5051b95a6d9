-- The index that the regression gives × the window's calendar, for both origins alike.
with recent as (
    {{ recent_history('moves', 'regression', 'moves_window') }}
),

pooled as (
    select scenario, region, year, sex, 'all' as origin, age, moves_index * calendar as rate
    from ({{ retirement_calendar('recent', 'moves_out', ['scenario', 'region', 'sex']) }})
    inner join {{ ref('cohortes', 'regressed_moves_indices') }} using (scenario, region, sex)
)

{{ for_each_origin('pooled') }}
