-- Each stated level, measured on the projected counts. With no births there is no mean age.
select *
from {{ ref('assumption_results') }}
where
    {{ differs('measured', 'value') }}
    and not is_unmeasurable
    and (measure <> 'mean_age' or measured is not null)
