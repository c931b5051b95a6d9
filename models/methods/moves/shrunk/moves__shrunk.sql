-- Recent rates of moving, held, with small regions shrunk towards their parent.
select scenario, patterns.region, base_year as year, sex, patterns.origin, age, rate
from {{ ref('cohortes', 'migration_patterns') }} as patterns
inner join {{ ref('cohortes', 'stg_build') }} as build on patterns.region <> build.region
where flow = 'moves'
