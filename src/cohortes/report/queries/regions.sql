select region, name, parent, level, is_finest
from regions
order by level, name, region
