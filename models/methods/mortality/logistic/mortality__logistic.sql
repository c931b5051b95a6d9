with nation as (
    select * from {{ ref('logistic_nation') }}
    semi join {{ ref('logistic_end_tables') }} using (scenario)
)

select * from ({{ with_brass_regions('nation', ref('trended_brass_lines')) }})
