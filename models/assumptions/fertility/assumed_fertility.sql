{{ config(materialized='view') }}

select * from {{ ref('fertility__constant') }}
