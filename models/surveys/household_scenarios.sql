{{ config(materialized='view') }}

-- A projection sees no survey after its base year. The past sees all, with the default settings.
select *, base_year as last_survey_year from {{ ref('cohortes', 'stg_scenarios') }}
union all by name
select *, 9999 as last_survey_year from {{ ref('cohortes', 'stg_defaults') }}
