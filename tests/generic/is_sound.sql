{# The rows with a null, an infinity or a NaN, or with a negative outside the `signed` columns. #}
{% test is_sound(model, columns, signed=[]) %}
select *
from {{ tested(model) }}
where not coalesce(
    {%- for name in columns + signed %}
    {{ 'and ' if not loop.first }}isfinite({{ name }}){{ ' and %s >= 0' % name if name in columns }}
    {%- endfor %},
    false
)
{% endtest %}
