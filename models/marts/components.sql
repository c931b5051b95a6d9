{{ config(materialized='view') }}

select
    scenario, region, year, sex, origin, age, year - age as birth_year, population_start, births,
    deaths, immigration, emigration, moves_in, moves_out, naturalisations, unexplained,
    population_end
from {{ ref('cohortes', 'cells') }}
where not is_national and population_end is not null
