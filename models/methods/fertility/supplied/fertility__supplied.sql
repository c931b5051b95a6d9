{{ config(materialized='view') }}

-- The detail that the supplied table lacks. The engine brings it to that table, year by year.
select * from {{ ref('cohortes', 'fertility__constant') }}
