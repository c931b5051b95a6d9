{{ config(materialized='view') }}

select * from {{ ref('emigration__constant') }}
