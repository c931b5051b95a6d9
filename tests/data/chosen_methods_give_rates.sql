-- A method with no rows would leave a scenario without births or deaths, and every sum right.
{% for component in ['fertility', 'mortality'] %}
    select scenario, '{{ component }}' as component
    from {{ ref('stg_scenarios') }}
    where scenario not in (select scenario from {{ ref('assumed_' ~ component) }})
    {{ 'union all' if not loop.last }}
{% endfor %}
