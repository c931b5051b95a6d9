-- What the published results meet. With changes, the engine tells the levels that it came to.
with of_changed_runs as (
    select
        scenario, topic as parameter, split_part(kind, ' ', 1) as component,
        split_part(kind, ' ', 2) as measure, year, region, sex, origin, events as value,
        false as yields, true as is_binding
    from {{ ref('cohortes', 'projection') }}
    where part = 'levels'
)

select * from {{ ref('cohortes', 'assumption_targets') }}
anti join of_changed_runs using (scenario, parameter, year, region, sex, origin)
union all by name
select * from of_changed_runs
