{#
    For each year, `per` and age of `counted`: a smooth `rate`, and `trust`, the weight to give the
    observed events against it. The rate is the `standard` schedule times a level and an age
    pattern, both shrunk towards those of the nearby years. `trust` reaches 1 at 10 expected events
    in the cell, or 1,000 in its year.
#}
{% macro smooth_schedule(counted, per, standard, reach) -%}
with sums as (
    select
        *,
        sum(events) over of_year as year_events,
        sum({{ standard }} * exposed) over of_year as year_expected,
        sum(events) over of_age as age_events,
        sum({{ standard }} * exposed) over of_age as age_expected
    from {{ counted }}
    window
        of_year as (
            partition by {{ per }}, year
            order by age rows between unbounded preceding and unbounded following
        ),
        of_age as (partition by {{ per }}, age order by year range between 7 preceding and 7 following)
),

ratios as (
    select
        *,
        coalesce(sum(age_events) over every_age / nullif(sum(age_expected) over every_age, 0), 1)
            as usual,
        {{ shrunk_ratio('sum(age_events) over near', 'usual * sum(age_expected) over near', 1, 30) }}
            as shape,
        {{ shrunk_ratio('year_events', 'usual * year_expected', 1, 200) }} as level
    from sums
    window
        every_age as (
            partition by {{ per }}, year
            order by age rows between unbounded preceding and unbounded following
        ),
        near as (
            partition by {{ per }}, year
            order by age rows between {{ reach }} preceding and {{ reach }} following
        )
)

select
    year, {{ per }}, age, exposed, {{ standard }} * usual * shape * level as rate,
    least(greatest(rate * exposed / 10, (year_events / 1000) ** 2), 1) as trust
from ratios
{%- endmacro %}

{#
    The `events` of `pooled`, by scenario, region, sex, origin and age, with their noise smoothed.
    Each age is shrunk towards the rate of the nine ages around it, times its `exposed`. Totals and
    sharp peaks are kept, and a region with 1,000 events is not changed.
#}
{% macro steadied_flow(pooled, flow) -%}
{%- set series = 'scenario, region, sex, origin' -%}
with parts as (
    select pooled.*, pooled.events * (1 - coalesce(share, 0)) as off_peak
    from {{ pooled }} as pooled
    left join ({{ sharp_shares(flow, ['region', 'sex', 'origin']) }}) using (region, sex, origin, age)
),

credibilities as (
    select scenario, region, least(fsum(off_peak) / 1000, 1) as trust
    from parts
    group by all
),

near as (
    select *, exposed * sum(off_peak) over ages / greatest(sum(exposed) over ages, 1e-9) as expected
    from parts
    window ages as (partition by {{ series }} order by age rows between 4 preceding and 4 following)
),

totals as (
    select {{ series }}, coalesce({{ rate('off_peak', 'expected') }}, 0) as level
    from near
    group by all
)

select
    near.* exclude (off_peak, expected)
    replace (greatest(events + (1 - trust) * (level * expected - off_peak), 0) as events)
from near
inner join totals using ({{ series }})
inner join credibilities using (scenario, region)
{%- endmacro %}

{# The window's exits over its person-years, smoothed where events are few. #}
{% macro steadied_exit_rates(recent, flow) -%}
with pooled as (
    select
        scenario, region, base_year as year, sex, origin, age,
        fsum({{ flow }}) as events, fsum(cohort_exposure) as exposed
    from {{ recent }}
    group by all
)

select scenario, region, year, sex, origin, age, {{ exit_rate('events', 'exposed') }} as rate
from ({{ steadied_flow('pooled', flow) }})
{%- endmacro %}
