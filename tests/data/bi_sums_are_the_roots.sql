-- For any scenario and year, the plain sum of a count in `bi` is the root's total.
{% set flows = ['births', 'deaths', 'immigration', 'emigration'] %}

with people as (
    select scenario, year, fsum(population) as all_population
    from {{ ref('cohortes', 'bi_population') }}
    group by all
),

events as (
    select
        scenario, year
        {%- for flow in flows %},
            fsum({{ flow }}) as all_{{ flow }}
        {%- endfor %}
    from {{ ref('cohortes', 'bi_flows') }}
    group by all
),

homes as (
    select scenario, year, fsum(households) as all_households
    from {{ ref('cohortes', 'bi_households') }}
    group by all
)

select scenario, year
from {{ ref('cohortes', 'bi_indicators') }}
left join {{ ref('cohortes', 'housing_demand') }} using (scenario, region, year)
left join people using (scenario, year)
left join events using (scenario, year)
left join homes using (scenario, year)
where
    level = 0
    and (
        {{ differs('all_population', 'population') }}
        {%- for name in flows + ['households'] %}
            or {{ differs('coalesce(all_%s, 0)' % name, 'coalesce(%s, 0)' % name) }}
        {%- endfor %}
    )
