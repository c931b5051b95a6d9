select scenario, region, year, topic, kind, figure, excess, effect, note
from {{ ref('accounts') }}
where part = 'doubts'
