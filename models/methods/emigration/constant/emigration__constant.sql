-- The window's departures over its person-years.
with recent as (
    {{ ordinary_history('emigration', ['constant', 'supplied'], 'emigration_window') }}
)

select * from ({{ steadied_exit_rates('recent', 'emigration') }})
