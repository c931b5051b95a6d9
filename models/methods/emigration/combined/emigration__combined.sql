{{ config(materialized='view') }}

{{ emigration_for_net_path('combined') }}
