with nation as (
    select * from {{ ref('cohortes', 'logistic_nation') }}
    semi join {{ ref('cohortes', 'logistic_end_tables') }} using (scenario)
)

select * from ({{ with_brass_regions('nation', ref('cohortes', 'trended_brass_lines')) }})
