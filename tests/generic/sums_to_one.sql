{# The groups whose shares miss 1. A group that is null throughout had nothing to share. #}
{% test sums_to_one(model, column_name, per) %}
select {{ per | join(', ') }}, fsum({{ column_name }}) as found
from {{ tested(model) }}
group by all
having
    count({{ column_name }}) > 0
    and not (
        abs(found - 1) <= 1e-9 and min({{ column_name }}) >= 0
        and count({{ column_name }}) = count(*)
    )
{% endtest %}
