-- Each stated level, measured on the projected counts. A mean or a share of nobody is null.
select *
from {{ ref('cohortes', 'assumption_results') }}
where
    {{ differs('measured', 'value') }}
    and not is_unmeasurable
    and (measure not in ('mean_age', 'proportion', 'male_share') or measured is not null)
