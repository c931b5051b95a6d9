select scenario, name as district, year, round(sum(population)) as pupils
from {{ ref('cohortes', 'population') }}
inner join {{ ref('regions') }} using (region)
where age between 6 and 11
group by all
