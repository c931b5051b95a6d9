{# True also where either side is null or NaN. Below 1, the tolerance is absolute. #}
{% macro differs(found, expected, tolerance=1e-6) -%}
    not coalesce(
        abs(({{ found }}) - ({{ expected }})) <= {{ tolerance }} * greatest(abs({{ expected }}), 1)
        and isfinite({{ expected }}),
        false
    )
{%- endmacro %}
