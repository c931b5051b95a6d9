{{ config(materialized='view') }}

{{ immigration_for_net_path('reverting') }}
