with fits as (
    select scenario, 'coherent' as method, has_converged
    from {{ ref('cohortes', 'coherent_nation') }}
    union all
    select scenario, 'lee_carter' as method, has_converged
    from {{ ref('cohortes', 'lee_carter_nation') }}
    union all
    select scenario, 'heligman_pollard' as method, has_converged
    from {{ ref('cohortes', 'heligman_pollard_tables') }}
)

select distinct
    scenario, 'mortality' as topic, 'estimated' as kind,
    format('the fit of {} did not converge, and keeps its last estimates.', method) as note
from fits
where not has_converged
