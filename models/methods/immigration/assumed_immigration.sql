{{ config(materialized='view') }}

{{ methods_of('immigration') }}
