{{ config(materialized='view') }}

{{ counts_at_every_level(ref('cohortes', 'observed_cells'), ref('cohortes', 'observed_parents')) }}
