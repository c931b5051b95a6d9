select
    scenario, 'moves' as topic, 'fallback' as kind,
    format(
        '{} regressions have too few years or are explosive: those indices are held.',
        count(distinct row(region, sex))
    ) as note
from {{ ref('cohortes', 'regressed_moves_indices') }}
where is_held
group by scenario
union all
select
    scenario, 'moves' as topic, 'estimated' as kind,
    format(
        '{} regressions did not converge, and keep their last estimates.',
        count(distinct row(region, sex))
    ) as note
from {{ ref('cohortes', 'regressed_moves_indices') }}
where not has_converged
group by scenario
