{{ config(materialized='view') }}

select * from {{ ref('moves__constant') }}
