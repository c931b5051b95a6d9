{% for component in ['fertility', 'mortality'] %}
    select
        scenario, '{{ component }}' as topic, 'capped' as kind,
        format(
            '{{ component }}_fit_lag is cut to {}: the data has no earlier year to fit.',
            {{ fit_lag(component) }}
        ) as note
    from {{ ref('cohortes', 'stg_scenarios') }}
    where {{ fit_lag(component) }} < {{ component }}_fit_lag
    {{ 'union all' if not loop.last }}
{% endfor %}
