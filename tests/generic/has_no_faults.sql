{# Bad input that only this model can find. The command reads these rows, and exits with 2. #}
{% test has_no_faults(model) %}
{{ config(tags=['gate']) }}

select fault from {{ model }}
where part = 'faults'

{% endtest %}
