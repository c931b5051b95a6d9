select * from {{ ref('cohortes', 'age_specific_fertility') }}
