{# Null where nobody was exposed. #}
{% macro rate(events, exposure) -%}
    fsum({{ events }}) / nullif(fsum({{ exposure }}), 0)
{%- endmacro %}

{# Births to mothers of an age, over women of that age. Cells hold both sexes of child. #}
{% macro fertility_rate() -%}
    {{ rate('births_at_age', "if(sex = 'female', exposure, 0)") }}
{%- endmacro %}

{% macro death_rate(sex=none) -%}
    {%- set of = "if(sex = '%s', %%s, 0)" % sex if sex else '%s' -%}
    {{ rate(of % 'deaths_at_age', of % 'exposure') }}
{%- endmacro %}

{% macro cohort_rate(events) -%}
    {{ exit_rate('fsum(%s)' % events, 'fsum(cohort_exposure)') }}
{%- endmacro %}

{#
    A cohort's exits over its exposure, as the engine applies them. At 2 everyone leaves. The floor
    keeps a cohort that is empty but for rounding out of an index.
#}
{% macro exit_rate(events, exposure) -%}
    least({{ events }} / greatest({{ exposure }}, 0.001), 2)
{%- endmacro %}

{% macro mean_age(weight) -%}
    fsum({{ weight }} * (age + 0.5)) / nullif(fsum({{ weight }}), 0)
{%- endmacro %}

{# A rate shrunk towards `prior` by one added event, which matters only where events are few. #}
{% macro shrunk_rate(events, exposure, prior) -%}
    {{ prior }} * ({{ events }} + 1) / ({{ prior }} * {{ exposure }} + 1)
{%- endmacro %}

{# Whether a cohort's exit rates add up to 2, where the engine caps them. #}
{% macro is_capped() -%}
    (deaths + emigration + moves_out + greatest(-naturalisations, 0) >= 1.999999 * cohort_exposure)
{%- endmacro %}

{# A mean over rows with `years_ago`, whose weight halves every `half_life` years. #}
{% macro decaying_mean(value, half_life) -%}
    {%- set weight = '0.5 ** (years_ago / %s)' % half_life -%}
    {{ rate(value ~ ' * ' ~ weight, weight) }}
{%- endmacro %}
