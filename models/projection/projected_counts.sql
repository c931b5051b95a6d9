{{ config(materialized='view') }}

{{ counts_at_every_level(
    ref('cohortes', 'projected_cells'), ref('cohortes', 'projected_parents')
) }}
