-- The window's moves to other regions over its person-years.
with recent as (
    select * from ({{ recent_history('moves', ['constant', 'supplied'], 'moves_window') }})
    where not is_root
)

select * from ({{ steadied_exit_rates('recent', 'moves_out') }})
