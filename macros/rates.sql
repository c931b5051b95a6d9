{# Null where nobody was exposed. #}
{% macro rate(events, exposure) -%}
    fsum({{ events }}) / nullif(fsum({{ exposure }}), 0)
{%- endmacro %}

{# Births to mothers of an age, over women of that age. Cells hold both sexes of child. #}
{% macro fertility_rate() -%}
    {{ rate('births_at_age', "if(sex = 'female', exposure, 0)") }}
{%- endmacro %}

{% macro death_rate() -%}
    {{ rate('deaths_at_age', 'exposure') }}
{%- endmacro %}

{# By cohort and over the cohort's exposure, as the engine applies it. #}
{% macro cohort_rate(events) -%}
    {{ rate(events, 'cohort_exposure') }}
{%- endmacro %}

{% macro mean_age(weight) -%}
    fsum({{ weight }} * (age + 0.5)) / nullif(fsum({{ weight }}), 0)
{%- endmacro %}

{# A rate with one more event, at the `prior` rate: it counts only where events are few. #}
{% macro shrunk_rate(events, exposure, prior) -%}
    {{ prior }} * ({{ events }} + 1) / ({{ prior }} * {{ exposure }} + 1)
{%- endmacro %}
