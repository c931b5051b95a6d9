select distinct scenario, region, year, sex, ratio
from {{ method_step('emigration__returns') }}
inner join {{ ref('cohortes', 'scenario_regions') }} using (scenario, region)
where not is_root and year <= last_year and {{ is_published() }}
