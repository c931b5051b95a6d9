{{ config(materialized='view') }}

{{ counts_at_every_level(ref('projected_cells'), ref('projected_parents')) }}
