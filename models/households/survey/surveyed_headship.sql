-- A thin cell leans on the rate of all areas, and that on the rate of both origins. `coverage`
-- turns residents into the survey's population in households, so that each area has its heads.
{% set area_year = 'scenario, year, area' %}

with cells as (
    select
        headship_cells.*, survey_minimum_sample,
        pool_foreign_headship = 1 and origin = 'foreign' as is_pooled,
        heads / nullif(persons, 0) as own_rate,
        coalesce(fsum(heads) over ages / nullif(fsum(persons) over ages, 0), 0) as of_both_origins,
        coalesce(fsum(persons) over areas / nullif(fsum(population) over areas, 0), 1) as of_area
    from {{ ref('headship_cells') }} as headship_cells
    inner join {{ ref('household_scenarios') }} using (scenario)
    window
        ages as (partition by {{ area_year }}, age_from),
        areas as (partition by {{ area_year }})
),

of_all_areas as (
    select
        scenario, year, origin, age_from,
        {{ trusted('own_rate', 'of_both_origins') }} as prior_rate
    from cells
    where area = ''
),

estimates as (
    select
        {{ area_year }}, origin, age_from, age_to, heads, population,
        respondents < survey_minimum_sample as is_thin,
        {{ trusted('own_rate', 'prior_rate') }} as leaning_rate,
        if(is_pooled or area = '', prior_rate, leaning_rate) as rate,
        {{ trusted('persons / nullif(population, 0)', 'of_area') }} as share_covered
    from cells
    inner join of_all_areas using (scenario, year, origin, age_from)
),

calibrations as (
    select {{ area_year }}, {{ rate('heads', 'rate * share_covered * population') }} as calibration
    from estimates
    group by all
)

select
    {{ area_year }}, origin, age_from, age_to, is_thin, rate,
    share_covered * coalesce(calibration, 1) as coverage,
    calibration is not null as is_rescaled
from estimates
inner join calibrations using ({{ area_year }})
