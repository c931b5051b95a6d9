{{ config(materialized='view') }}

{{ methods_of('fertility') }}
