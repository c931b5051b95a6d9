select * from {{ ref('cohortes', 'build_regions') }}
