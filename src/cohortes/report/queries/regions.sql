-- With every chart for more than 600 regions, the page would be too heavy to open.
select region, name, parent, level, is_finest, count(*) over (order by level) <= 600 as is_charted
from regions
order by level, name, region
