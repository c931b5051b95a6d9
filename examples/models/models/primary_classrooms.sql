-- Children of primary-school age in each finest region, and the classrooms that they fill.
select
    scenario, region, year,
    fsum(population) as pupils,
    ceil(pupils / any_value(pupils_a_room))::integer as classrooms
from {{ ref('population') }}
inner join {{ ref('primary_school') }} on age between first_age and last_age
group by all
