-- The shape that a stated flow takes where the scenario's method gives none: the last five years',
-- with a trace of the standard schedule for flows that never happened.
select
    region, sex, origin, age,
    favg(immigration)
    + 1e-6 * migration_share * (favg(exposure) + (max(max(exposure)) over of_region > 0)::integer)
        as immigration,
    {{ cohort_rate('emigration') }} + 1e-6 * migration_share as emigration,
    {{ cohort_rate('moves_out') }} + 1e-6 * migration_share as moves,
    {{ cohort_rate('greatest(-naturalisations, 0)') }} + if(origin = 'foreign', 1e-6, 0)
        as naturalisation
from {{ ref('cohortes', 'history') }}
inner join {{ ref('cohortes', 'stg_standards') }} using (age)
where
    year >= (select base_year - 5 from {{ ref('cohortes', 'stg_build') }})
    and year >= window_starts['migration']
group by region, sex, origin, age, migration_share
window of_region as (partition by region)
