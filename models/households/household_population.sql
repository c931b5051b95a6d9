select scenario, region, year, population - coalesce(collective, 0) as household_population
from {{ ref('cohortes', 'age_structure') }}
left join {{ ref('cohortes', 'collective_totals') }} using (scenario, region, year)
