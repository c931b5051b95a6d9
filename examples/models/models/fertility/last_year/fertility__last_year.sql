-- The last observed year's rates, times a recovery.
select
    scenario, region, recent.base_year as year, origin, age,
    coalesce({{ fertility_rate() }}, 0) * any_value(fertility_recovery) as rate
from ({{ recent_history('fertility', 'last_year', 1) }}) as recent
inner join {{ ref('stg_scenarios') }} using (scenario)
group by all
