{# The keys that repeat, or that have a null part. #}
{% test has_key(model, key) %}
{% set repeats %}
select {{ key | join(', ') }}, count(*) as copies
from {{ tested(model) }}
group by all
having copies > 1 or {{ key | join(' is null or ') }} is null
{% endset %}
{{ failures_by_year(repeats) if 'year' in key and 'age' in key else repeats }}
{% endtest %}
