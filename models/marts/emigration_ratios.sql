select distinct scenario, region, year, sex, ratio
from {{ ref('emigration__returns') }}
inner join {{ ref('scenario_regions') }} using (scenario, region)
where not is_root and year <= last_year and {{ is_published() }}
