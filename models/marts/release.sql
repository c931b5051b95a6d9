select
    dataset, region, base_year, origin, is_synthetic, credit, 1 as format_version,
    reference_date
from {{ ref('cohortes', 'stg_build') }}
