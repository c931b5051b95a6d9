select rank, scenario, region, year, topic, figure, message
from {{ ref('gathered_doubts') }}
