{# Brass's logit of the share who survive, and its inverse. #}
{% macro brass_logit(survivors) -%}
    ln(1 / {{ clipped(survivors, '1e-200', '1 - 1e-12') }} - 1) / 2
{%- endmacro %}

{% macro survivors_from_logit(logit) -%}
    1 / (1 + exp(2 * ({{ logit }})))
{%- endmacro %}

{# The Gompertz transform of the share of fertility reached by an age, and its inverse. #}
{% macro gompit(share) -%}
    -ln(-ln({{ clipped(share, '1e-15', '1 - 1e-15') }}))
{%- endmacro %}

{% macro share_from_gompit(gompit) -%}
    exp(-exp(-({{ gompit }})))
{%- endmacro %}

{# The exact age at which a cumulated quantity, `up_to` at the end of each age, reaches `level`. #}
{% macro age_at(level, up_to, within_age) -%}
    arg_min(age + 1 - ({{ up_to }} - {{ level }}) / {{ within_age }}, age)
        filter (where {{ up_to }} >= {{ level }} and {{ within_age }} > 0)
{%- endmacro %}
