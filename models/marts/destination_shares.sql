select
    scenario, year, level, from_region, to_region,
    {{ share_of('moves', ['scenario', 'year', 'level', 'from_region']) }} as share
from {{ ref('cohortes', 'moves_at_every_level') }}
where from_region <> to_region and moves > 0
