{#
    A life table for each `per`, from a `death_rate` by age 0 to 100+.

    The force of mortality is constant within each age, so no rate gives a probability above 1.
    An unknown rate, and an open group without deaths, take the standard schedule's. `carried` names
    a column to pass through.
#}
{% macro life_table(rates, per, carried=none) -%}
{%- set others = ', ' ~ carried if carried else '' -%}
{%- set keys = per | join(', ') -%}
{{ life_table_as_lists(rates, keys, others) }},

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

{# One row for each `per`, with the life expectancy at each of `ages` as `at_<age>`. #}
{% macro life_expectancies(rates, per, ages) -%}
{{ life_table_as_lists(rates, per | join(', ')) }}

select
    {{ per | join(', ') }}, len([x for x in ages if x.is_standard]) as standard_ages
    {%- for age in ages %},
    list_sum(person_years[{{ age + 1 }}:]) / survivors[{{ age + 1 }}] as at_{{ age }}
    {%- endfor %}
from lived
{%- endmacro %}

{# The steps up to `lived`, which has each table's columns as lists over age. #}
{% macro life_table_as_lists(rates, keys, others='') -%}
with known_rates as (
    select
        {{ keys }}, age{{ others }},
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

tables as (
    select
        {{ keys }},
        list(
            struct_pack(age, rate, death_probability, is_standard{{ others }})
            order by age
        ) as ages
    from probabilities
    group by all
),

-- A sum over ages is a product with a list of ones and zeros: a window would sort every row.
ranges as (
    select
        list([(other < age)::double for other in range(101)] order by age) as younger,
        list([(other >= age)::double for other in range(101)] order by age) as from_this_age
    from {{ ref('stg_standards') }}
),

logarithms as (
    select
        *,
        [if(x.age = 100, 0, ln(1 - x.death_probability)) for x in ages] as log_survival,
        [if(x.rate > 1e-8, x.death_probability / x.rate, 1) for x in ages] as years_lived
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
)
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
