{# The keys that repeat, or that have a null part. #}
{% test has_key(model, key) %}
{{ config(tags=['by_year'] if 'year' in key and 'age' in key else []) }}
select {{ key | join(', ') }}, count(*) as copies
from {{ model }}
group by all
having copies > 1 or {{ key | join(' is null or ') }} is null
{% endtest %}
