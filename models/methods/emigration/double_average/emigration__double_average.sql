-- The pooled window's index × its calendar under two moving averages of seven ages.
with recent as (
    {{ recent_history('emigration', 'double_average', 'emigration_window') }}
)

select * from ({{ pooled_exit_rates('recent', 'emigration', 'double_seven') }})
