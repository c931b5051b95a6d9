select scenario, region, year, component, people from {{ ref('cohortes', 'added_flows') }}
