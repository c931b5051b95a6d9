-- The life expectancy of the final table: the horizon's, or the last point of a stated series.
select scenario, sex, coalesce(max(stated_aim), max(horizon_value)) as aim
from {{ ref('cohortes', 'logistic_paths') }}
group by all
