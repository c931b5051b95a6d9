{{ config(materialized='table') }}

select scenario, region, name, year, ceil(sum(population) / 25) as classrooms
from {{ source('cohortes', 'population') }}
inner join {{ source('cohortes', 'regions') }} using (region)
where age between 6 and 11
group by all
