-- The window's naturalisations over foreigners' person-years. By birthplace there are none.
select
    scenario, region, base_year as year, sex, origin, age,
    {{ cohort_rate('-naturalisations') }} as rate
from ({{ recent_history('naturalisation', none, 'naturalisation_window') }})
where origin = 'foreign' and (select origin = 'nationality' from {{ ref('cohortes', 'stg_build') }})
group by all
