with nation as (
    select * from {{ ref('cohortes', 'logistic_nation') }}
    semi join {{ ref('cohortes', 'heligman_pollard_tables') }} using (scenario)
)

select * from ({{ with_brass_regions('nation', ref('cohortes', 'constant_brass_lines')) }})
