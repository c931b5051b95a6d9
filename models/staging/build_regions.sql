select
    region, name, if(holder_level = 0, null, parent) as parent, holder_level as level, is_finest
from {{ ref('cohortes', 'region_holders') }}
inner join {{ ref('cohortes', 'stg_regions') }} using (region)
where region = holder
