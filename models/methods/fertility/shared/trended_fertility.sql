select scenario, method, region, year, origin, age, least(fsum(rate), 1) as rate
from {{ ref('cohortes', 'order_trends') }}
group by all
