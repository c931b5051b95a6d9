-- `coverage` turns residents of households into the survey's population. A census's areas each have
-- their heads. A sample's have them together, and each as far as its sampling error allows.
{% set area_year = 'scenario, year, area' %}

with cells as (
    select
        *,
        coalesce(
            if(is_census, persons / nullif(population, 0), null),
            fsum(persons) filter (where area = '') over ages
            / nullif(fsum(population) filter (where area = '') over ages, 0),
            1
        ) as share_covered
    from {{ ref('cohortes', 'steadied_headship') }}
    window ages as (partition by scenario, year, age_from)
),

areas as (
    select
        {{ area_year }}, bool_or(area = '' or is_census) as is_exact, fsum(heads) as all_heads,
        nullif(fsum(rate * share_covered * population), 0) as expected,
        -- One over the variance of a relative error in the heads.
        fsum(respondents / survey_design_effect) * fsum(heads)
        / greatest(fsum(persons - heads), 0.01 * fsum(heads), 1e-9) as weight
    from cells
    group by all
),

gaps as (
    select
        *,
        all_heads / expected * fsum(expected) over alike / nullif(fsum(all_heads) over alike, 0) - 1
            as gap
    from areas
    where expected is not null
    window alike as (partition by scenario, year, is_exact)
),

standings as (
    select *, 1 + {{ shrunk('gap', 'weight', 'scenario, is_exact') }} as standing from gaps
),

calibrations as (
    select
        {{ area_year }},
        if(
            is_exact, all_heads / expected,
            standing * fsum(all_heads) over alike / fsum(standing * expected) over alike
        ) as calibration
    from standings
    window alike as (partition by scenario, year, is_exact)
)

select
    {{ area_year }}, origin, age_from, age_to, not is_census and respondents > 0 as is_sampled,
    rate, share_covered * coalesce(calibration, 1) as coverage,
    calibration is not null as is_rescaled
from cells
left join calibrations using ({{ area_year }})
