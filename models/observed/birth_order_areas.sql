-- The area whose birth orders each region takes: the nearest that holds it and has any, or else all
-- the data together, whose code is ''.
select region, coalesce(arg_max(area, holder_level) filter (where area is not null), '') as area
from {{ ref('cohortes', 'region_holders') }}
left join (select distinct area from {{ ref('cohortes', 'birth_order_shares') }}) on holder = area
group by all
