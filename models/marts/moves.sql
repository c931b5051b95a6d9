select * from {{ ref('cohortes', 'all_moves') }}
