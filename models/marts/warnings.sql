select rank, scenario, region, year, topic, figure, message
from {{ ref('cohortes', 'ranked_doubts') }}
