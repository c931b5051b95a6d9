select scenario, parameter, region as place, sex, origin, year, value
from assumptions
where stated_by is not null
order by all
