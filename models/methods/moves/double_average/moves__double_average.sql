-- The pooled window's index × its calendar under two moving averages of seven ages.
with recent as (
    {{ recent_history('moves', 'double_average', 'moves_window') }}
)

select * from ({{ pooled_exit_rates('recent', 'moves_out', 'double_seven') }})
where region not in (select region from {{ ref('cohortes', 'stg_build') }})
