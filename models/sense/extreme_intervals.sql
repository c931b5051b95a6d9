-- An interval of life expectancy that reaches outside human experience, in its worst year.
select
    scenario, region, year, 'deaths' as topic, 'interval' as kind, p975 as figure,
    greatest(
        p975 / {{ threshold('most_projected_life_expectancy') }},
        {{ threshold('least_projected_life_expectancy') }} / p025
    ) as excess,
    format(
        'under {}, it has an interval of life expectancy from {:.1f} to {:.1f}, outside human '
        || 'experience. The past swings and gains of mortality are carried on with no limit',
        scenario, p025, p975
    ) as note
from {{ ref('cohortes', 'calibrated_intervals') }}
where measure = 'life_expectancy' and excess > 1
qualify row_number() over (partition by scenario, region order by excess desc, year, sex) = 1
