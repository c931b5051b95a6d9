{#
    Shrink `estimate` towards zero by empirical Bayes. `weight` is one over its sampling variance,
    and the true variance is measured on all the estimates `per` group.
#}
{% macro shrunk(estimate, weight, per) -%}
    {%- set over = 'filter (where %s > 0) over (partition by %s)' % (weight, per) -%}
    coalesce(({{ estimate }}) * (1 - 1 / (1 + {{ weight }} * greatest(
        fsum({{ weight }} * ({{ estimate }}) ** 2 - 1) {{ over }} / fsum({{ weight }}) {{ over }}, 0
    ))), 0)
{%- endmacro %}

{#
    The `cells` of a survey, with a `rate` that is their `observed_rate` shrunk towards their
    `prior`. The gap between those is split into a level, a trend over the years, and each year's
    residual. Each is shrunk, the first two towards those of the neighbouring ages. A census is not
    changed.
#}
{% macro steadied(cells) -%}
{%- set series = 'scenario, area, origin, age_from' -%}
with gaps as (
    select
        *,
        coalesce(observed_rate - prior, 0) as gap,
        respondents / survey_design_effect / greatest(prior * (1 - prior), 0.01) as weight,
        year - coalesce(fsum(weight * year) over same_series / nullif(fsum(weight) over same_series, 0), year)
            as since
    from {{ cells }}
    window same_series as (partition by {{ series }})
),

terms as (
    select
        {{ series }}, power, fsum(weight * since ** (2 * power)) as inverse_variance,
        coalesce(fsum(weight * since ** power * gap) / nullif(inverse_variance, 0), 0) as estimate
    from gaps
    cross join (values (0), (1)) as powers (power)
    -- A single year has no trend, but rounding can leave `since` just off zero.
    where power = 0 or abs(since) > 1e-6
    group by all
),

nearby as (
    select
        *,
        fsum(inverse_variance) over ages as near_inverse_variance,
        fsum(inverse_variance * estimate) over ages / nullif(near_inverse_variance, 0) as near
    from terms
    window ages as (
        partition by scenario, area, origin, power order by age_from
        rows between 1 preceding and 1 following
    )
),

smooth as (
    select *, {{ shrunk('near', 'near_inverse_variance', 'scenario, origin, power') }} as of_ages
    from nearby
),

shrunk_terms as (
    select *, of_ages + {{ shrunk('estimate - of_ages', 'inverse_variance', 'scenario, origin, power') }}
        as term
    from smooth
),

lines as (
    select {{ series }}, year, fsum(term * since ** power) as line
    from gaps
    inner join shrunk_terms using ({{ series }})
    group by all
)

select
    gaps.* exclude (gap, weight, since),
    if(
        is_census, observed_rate,
        least(greatest(prior + line + {{ shrunk('gap - line', 'weight', 'scenario, origin') }}, 0), 1)
    ) as rate
from gaps
inner join lines using ({{ series }}, year)
{%- endmacro %}
