{#
    What is left of an `estimate` around zero once chance is taken out: empirical Bayes, with the
    true spread measured on all the estimates `per` group. `weight` is one over its sampling variance.
#}
{% macro shrunk(estimate, weight, per) -%}
    {%- set over = 'filter (where %s > 0) over (partition by %s)' % (weight, per) -%}
    coalesce(({{ estimate }}) * (1 - 1 / (1 + {{ weight }} * greatest(
        fsum({{ weight }} * ({{ estimate }}) ** 2 - 1) {{ over }} / fsum({{ weight }}) {{ over }}, 0
    ))), 0)
{%- endmacro %}

{#
    The `cells` of a survey, with a `rate` between their `own_rate` and their `prior`. The gap between
    those is a level, a trend over the years, and each year's rest. Each is shrunk, the first two
    toward those of the neighbouring ages. A census keeps its own rates.
#}
{% macro steadied(cells) -%}
{%- set series = 'scenario, area, origin, age_from' -%}
with gaps as (
    select
        *,
        coalesce(own_rate - prior, 0) as gap,
        respondents / survey_design_effect / greatest(prior * (1 - prior), 0.01) as weight,
        year - coalesce(fsum(weight * year) over own / nullif(fsum(weight) over own, 0), year)
            as since
    from {{ cells }}
    window own as (partition by {{ series }})
),

terms as (
    select
        {{ series }}, power, fsum(weight * since ** (2 * power)) as certainty,
        coalesce(fsum(weight * since ** power * gap) / nullif(certainty, 0), 0) as estimate
    from gaps
    cross join (values (0), (1)) as powers (power)
    -- A single year has no trend, whatever rounding says.
    where power = 0 or abs(since) > 1e-6
    group by all
),

nearby as (
    select
        *,
        fsum(certainty) over ages as near_certainty,
        fsum(certainty * estimate) over ages / nullif(near_certainty, 0) as near
    from terms
    window ages as (
        partition by scenario, area, origin, power order by age_from
        rows between 1 preceding and 1 following
    )
),

smooth as (
    select *, {{ shrunk('near', 'near_certainty', 'scenario, origin, power') }} as of_ages
    from nearby
),

kept as (
    select *, of_ages + {{ shrunk('estimate - of_ages', 'certainty', 'scenario, origin, power') }}
        as term
    from smooth
),

lines as (
    select {{ series }}, year, fsum(term * since ** power) as line
    from gaps
    inner join kept using ({{ series }})
    group by all
)

select
    gaps.* exclude (gap, weight, since),
    if(
        is_census, own_rate,
        least(greatest(prior + line + {{ shrunk('gap - line', 'weight', 'scenario, origin') }}, 0), 1)
    ) as rate
from gaps
inner join lines using ({{ series }}, year)
{%- endmacro %}
