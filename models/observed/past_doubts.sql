select scenario, region, year, topic, kind, figure, excess, effect, note
from {{ ref('cohortes', 'accounts') }}
where part = 'doubts'
