with nation as (
    select * from {{ ref('logistic_nation') }}
    semi join {{ ref('heligman_pollard_tables') }} using (scenario)
)

select * from ({{ with_brass_regions('nation', ref('constant_brass_lines')) }})
