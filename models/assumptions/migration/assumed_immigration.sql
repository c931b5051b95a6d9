{{ config(materialized='view') }}

select * from {{ ref('immigration__constant') }}
