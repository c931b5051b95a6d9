{{ config(materialized='view') }}

{{ counts_at_every_level(ref('observed_cells'), ref('observed_parents')) }}
