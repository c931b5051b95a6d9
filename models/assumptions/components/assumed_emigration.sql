{{ config(materialized='view') }}

{{ methods_of('emigration') }}
