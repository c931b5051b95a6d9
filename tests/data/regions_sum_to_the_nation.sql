{% set cell = 'scenario, year, sex, origin, age' %}
{% set flows = ['births', 'deaths', 'immigration', 'emigration', 'naturalisations'] %}

with stocks as (
    select {{ cell }}, fsum(population) as regional
    from {{ ref('population') }}
    group by all
),

flows as (
    select {{ cell }}{% for name in flows %}, fsum({{ name }}) as regional_{{ name }}{% endfor %}
    from {{ ref('components') }}
    group by all
)

select {{ cell }}, 'population' as measure
from stocks
left join {{ ref('national_population') }} using ({{ cell }})
where {{ differs('regional', 'population') }}
{% for name in flows %}
union all
select {{ cell }}, '{{ name }}' as measure
from flows
left join {{ ref('national_components') }} using ({{ cell }})
where {{ differs('regional_' ~ name, name) }}
{% endfor %}
