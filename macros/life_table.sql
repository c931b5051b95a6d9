{#
    A life table for each `per`, from a `death_rate` by age 0 to 100+.

    The force of mortality is constant within each age, so no rate gives a probability above 1.
    An unknown rate, and an open group without deaths, take the
    standard schedule's.
#}
{% macro life_table(rates, per) -%}
{%- set keys = per | join(', ') -%}
with known_rates as (
    select
        {{ keys }}, age,
        {{ is_unknown_death_rate('given.death_rate') }} as is_standard,
        least(if(is_standard, standard.death_rate, given.death_rate), 3) as rate
    from {{ rates }} as given
    inner join {{ ref('stg_standards') }} as standard using (age)
),

probabilities as (
    select
        *,
        case age
            when 0 then rate / (1 + (1 - {{ infant_years_lived() }}) * rate)
            when 100 then 1
            else 1 - exp(-rate)
        end as death_probability
    from known_rates
),

alive as (
    select
        *,
        coalesce(product(1 - death_probability) over younger, 1) as survivors,
        survivors * if(rate > 1e-8, death_probability / rate, 1) as person_years
    from probabilities
    window younger as (
        partition by {{ keys }} order by age rows between unbounded preceding and 1 preceding
    )
)

select
    {{ keys }}, age, rate as death_rate, death_probability, survivors, person_years,
    sum(person_years) over (partition by {{ keys }} order by age desc) / survivors
        as life_expectancy,
    is_standard
from alive
{%- endmacro %}

{% macro is_unknown_death_rate(rate) -%}
    ({{ rate }} is null or (age = 100 and {{ rate }} = 0))
{%- endmacro %}

{# The death rate that gives a probability of dying, at any age but the open one. #}
{% macro death_rate_from(probability) -%}
    if(
        age = 0,
        {{ probability }} / (1 - (1 - {{ infant_years_lived() }}) * {{ probability }}),
        -ln(1 - {{ probability }})
    )
{%- endmacro %}

{% macro infant_years_lived() %}0.14{% endmacro %}
