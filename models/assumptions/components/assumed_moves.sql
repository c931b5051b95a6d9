{{ config(materialized='view') }}

{{ methods_of('moves') }}
