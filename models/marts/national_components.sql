{{ config(materialized='view') }}

select
    scenario, year, sex, origin, age, year - age as birth_year, population_start, births,
    deaths, immigration, emigration, naturalisations, unexplained, population_end
from {{ ref('cohortes', 'cells') }}
where is_national and population_end is not null
