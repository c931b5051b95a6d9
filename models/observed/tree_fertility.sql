-- The births and women of the whole data set, where the build's root is only a part of it.
select year, age, births_at_age as births, (population + population_end) / 2 as women
from {{ ref('cohortes', 'accounts') }}
where part = 'whole_tree_mothers' and year < (
    select base_year from {{ ref('cohortes', 'stg_build') }}
)
