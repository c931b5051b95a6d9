-- Counting by age at the event or by cohort gives the same totals.
{% set flows = ['deaths', 'immigration', 'emigration'] %}

with by_cohort as (
    select scenario, year, sex, fsum(births) as births
    {%- for name in flows %}, fsum({{ name }}) as {{ name }}{% endfor %}
    from {{ ref('national_components') }}
    group by all
),

by_age as (
    select scenario, year, sex
    {%- for name in flows %}, fsum({{ name }}) as {{ name }}_by_age{% endfor %}
    from {{ ref('events') }}
    group by all
),

by_mother as (
    select scenario, year, sex, fsum(births) as births_by_age
    from {{ ref('births') }}
    group by all
)

select *
from by_cohort
full join by_age using (scenario, year, sex)
full join by_mother using (scenario, year, sex)
where
    {{ differs('births_by_age', 'births') }}
    {%- for name in flows %} or {{ differs(name ~ '_by_age', name) }}{% endfor %}
