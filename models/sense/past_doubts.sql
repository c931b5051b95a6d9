select scenario, region, year, topic, kind, figure, excess, note
from {{ ref('accounts') }}
where part = 'doubts'
