select
    places.region, places.name, places.level, places.is_finest
    {%- for level in range(1, 6) %},
        max(above.name) filter (where holder_level = {{ level }}) as level_{{ level }}_name
    {%- endfor %},
    max(above.name) filter (where holder_level = 0) as root_name
from {{ ref('cohortes', 'build_regions') }} as places
inner join {{ ref('cohortes', 'region_holders') }} as holders on places.region = holders.region
inner join {{ ref('cohortes', 'build_regions') }} as above on holder = above.region
group by places.region, places.name, places.level, places.is_finest
