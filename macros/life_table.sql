{#
    A life table for each `per`, from a `death_rate` by age 0 to 100+.

    The force of mortality is constant within each age, so no rate gives a probability above 1.
    An unknown rate, and an open group without deaths, take the standard schedule's. `carried` names
    a column to pass through.
#}
{% macro life_table(rates, per, carried=none) -%}
{%- set others = ', ' ~ carried if carried else '' -%}
{%- set keys = per | join(', ') -%}
with known_rates as (
    select
        {{ keys }}, age{{ others }},
        {{ is_unknown_death_rate('given.death_rate') }} as is_standard,
        {{ known_death_rate('given.death_rate') }} as rate,
        {{ death_probability_from('rate') }} as death_probability
    from {{ rates }} as given
    inner join {{ ref('cohortes', 'stg_standards') }} as standard using (age)
),

tables as (
    select
        {{ keys }},
        list(
            struct_pack(age, rate, death_probability, is_standard{{ others }})
            order by age
        ) as ages
    from known_rates
    group by all
),

-- A sum over ages is a product with a list of ones and zeros: a window would sort every row.
ranges as (
    select
        list([(other < age)::double for other in range(101)] order by age) as younger,
        list([(other >= age)::double for other in range(101)] order by age) as from_this_age
    from {{ ref('cohortes', 'stg_standards') }}
),

logarithms as (
    select
        *,
        [if(x.age = 100, 0, ln(1 - x.death_probability)) for x in ages] as log_survival,
        [{{ years_lived('x.rate', 'x.death_probability') }} for x in ages] as years_lived
    from tables
),

alive as (
    select
        logarithms.*, [exp(list_inner_product(log_survival, x)) for x in younger] as survivors
    from logarithms
    cross join ranges
),

lived as (
    select *, [survivors[i] * years_lived[i] for i in range(1, 102)] as person_years
    from alive
),

unlisted as (
    select
        {{ keys }}, unnest(ages, max_depth := 2),
        unnest(survivors) as survivors, unnest(person_years) as person_years,
        unnest([list_inner_product(lived.person_years, x) for x in from_this_age]) as years_left
    from lived
    cross join ranges
)

select
    {{ keys }}, age, rate as death_rate, death_probability, survivors, person_years,
    years_left / survivors as life_expectancy, is_standard{{ others }}
from unlisted
{%- endmacro %}

{#
    Life expectancy at `age`, without the table: each age adds its years to those of its survivors.
    `rates` is a list of known death rates, from the open age down to 0.
#}
{% macro life_expectancy_at(age, rates) -%}
    {%- set dying = death_probability_from('rate', '(102 - position)') -%}
    list_reduce(
        list_prepend(0.0::double, {{ rates }}[:{{ 101 - age }}]),
        lambda years_left, rate, position:
        {{ years_lived('rate', dying) }} + (1 - {{ dying }}) * years_left
    )
{%- endmacro %}

{# `standard` is a row of stg_standards. #}
{% macro known_death_rate(rate) -%}
    least(if({{ is_unknown_death_rate(rate) }}, standard.death_rate, {{ rate }}), 3)
{%- endmacro %}

{% macro death_probability_from(rate, age='age') -%}
    case {{ age }}
        when 0 then {{ rate }} / (1 + (1 - {{ infant_years_lived() }}) * {{ rate }})
        when 100 then 1
        else 1 - exp(-{{ rate }})
    end
{%- endmacro %}

{# Within an age, by each person who reaches it. #}
{% macro years_lived(rate, probability) -%}
    if({{ rate }} > 1e-8, {{ probability }} / {{ rate }}, 1)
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
