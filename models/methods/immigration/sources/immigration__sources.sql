-- Arrivals from abroad and from the rest of the tree. Each has a separate total, calendar, and
-- shares of the regions by stage of life.
{% set flow = ['scenario', 'source', 'sex', 'origin'] %}
{% set keys = flow | join(', ') %}

with pooled as (
    select
        scenario, region, is_root, base_year, last_year, sex, origin, age, source,
        len(list_filter([15, 30, 50, 65], lambda first_age: first_age <= age)) as stage,
        favg(if(source = 'rest', from_rest, greatest(immigration - from_rest, 0))) as arrivals
    from ({{ recent_history('immigration', 'sources', 'immigration_window') }})
    cross join (values ('abroad'), ('rest')) as sources (source)
    group by all
),

of_root as (
    -- The trace lets a source that was never observed be stated.
    select
        {{ keys }}, region, base_year, last_year, age, stage,
        arrivals + 1e-9 * migration_share as arrivals
    from pooled
    inner join {{ ref('cohortes', 'stg_standards') }} using (age)
    where is_root
),

means as (
    select
        {{ keys }}, fsum(arrivals) as mean_total,
        unnest(generate_series(max(base_year), max(last_year)))::integer as year
    from of_root
    group by {{ keys }}
),

totals as (
    select
        {{ keys }}, year,
        coalesce(
            value * {{ share_of('mean_total', ['scenario', 'year', 'source', 'stated_origin']) }},
            mean_total
        ) as total
    from (
        select
            means.*,
            arg_max(value, stated.origin <> 'all') as value,
            max(stated.origin) as stated_origin
        from means
        left join {{ ref('cohortes', 'assumption_values') }} as stated
            on
                means.scenario = stated.scenario and means.year = stated.year
                and stated.parameter = 'immigration_from_' || source
                and stated.origin in (means.origin, 'all')
        group by all
    )
),

by_stage as (
    select {{ keys }}, region, is_root, last_year, stage, fsum(arrivals) + 1e-12 as arrivals
    from pooled
    group by all
),

matrix as (
    select *, {{ share_of('arrivals', flow + ['is_root', 'stage']) }} as share
    from by_stage
)

select
    scenario, matrix.region, year, sex, origin, age,
    fsum(total * calendars.arrivals * share) as immigrants
from (
    {{ smoothed_calendars('of_root', ['arrivals'], flow + ['region'], 'five', 'immigration') }}
) as calendars
inner join (select distinct age, stage from of_root) as stages using (age)
inner join totals using ({{ keys }})
inner join matrix using ({{ keys }}, stage)
where year <= last_year
group by all
