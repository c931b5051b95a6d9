select scenario, measure, region, year, round(persons)::bigint as persons
from derived_counts
where scenario <> 'observed'
order by all
