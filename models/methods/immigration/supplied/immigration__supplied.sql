{{ config(materialized='view') }}

-- These rows supply the detail that the table lacks. The engine scales them to it, year by year.
select * from {{ ref('cohortes', 'immigration__constant') }}
