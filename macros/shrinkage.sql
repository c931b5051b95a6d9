{#
    Each region's rates as the root's times a ratio, for each `per`. `pooled` has every level's
    `events` and `exposed` by age. A small region has too few events to measure its ratio, so that
    is shrunk towards its parent's: (observed + prior_events × parent's ratio) / (expected +
    prior_events). This is done for all ages together, and then for each age ± `reach`.
#}
{% macro shrunk_to_parent(pooled, per, reach, prior_events) -%}
{%- set keys = (['scenario'] + per) | join(', ') -%}
with of_root as (
    select {{ keys }}, age, coalesce(events / nullif(exposed, 0), 0) as root_rate
    from {{ pooled }}
    where is_root
),

sums as (
    select
        {{ keys }}, region, age, root_rate, if(is_root, region, parent) as parent,
        sum(events) over ages as all_events,
        sum(root_rate * exposed) over ages as all_expected,
        sum(events) over near as near_events,
        sum(root_rate * exposed) over near as near_expected
    from {{ pooled }}
    inner join of_root using ({{ keys }}, age)
    inner join {{ ref('cohortes', 'stg_regions') }} using (region)
    window
        ages as (
            partition by {{ keys }}, region
            order by age rows between unbounded preceding and unbounded following
        ),
        near as (
            partition by {{ keys }}, region
            order by age rows between {{ reach }} preceding and {{ reach }} following
        )
),

parents as (
    select
        {{ keys }}, region as parent, age,
        {{ shrunk_ratio('all_events', 'all_expected', 1, prior_events) }} as parent_level,
        {{ shrunk_ratio('near_events', 'near_expected', 'parent_level', prior_events) }}
            as parent_ratio
    from sums
    where region in (select parent from sums)
),

priors as (
    select
        *,
        {{ shrunk_ratio('all_events', 'all_expected', 'parent_level', prior_events) }}
        * parent_ratio / parent_level as prior_ratio
    from sums
    inner join parents using ({{ keys }}, parent, age)
)

select
    {{ keys }}, region, age,
    {{ shrunk_ratio('near_events', 'near_expected', 'prior_ratio', prior_events) }} as ratio,
    root_rate * ratio as rate
from priors
{%- endmacro %}

{% macro shrunk_ratio(events, expected, prior, prior_events) -%}
    ({{ events }} + {{ prior_events }} * {{ prior }}) / ({{ expected }} + {{ prior_events }})
{%- endmacro %}

{# An estimate's weight against its prior. The two weigh the same where `evidence` is `half`. #}
{% macro credibility(evidence, half) -%}
    ({{ evidence }} / ({{ evidence }} + {{ half }}))
{%- endmacro %}
