-- The life expectancy of the final table: the horizon's, or the last of a stated series.
select
    scenario, sex,
    coalesce(arg_max(life_expectancy, year) filter (where is_stated), max(horizon_value)) as aim
from {{ ref('logistic_paths') }}
inner join {{ ref('logistic_horizons') }} using (scenario, sex)
group by all
