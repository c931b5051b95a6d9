-- Index × sex differential × calendar, all from the pooled window: together, its smoothed rates.
-- Ages 84 and over share one rate. A stated index scales both sexes alike.
with recent as (
    {{ recent_history('emigration', 'pooled', 'emigration_window') }}
)

select * from ({{ pooled_exit_rates('recent', 'emigration', 'level') }})
