-- Each age's two triangles. Up to an age, the events by age exceed those by cohort by that age's
-- older triangle. Births are shared by the woman-years of the two cohorts of mothers.
{% set flows = ['deaths', 'immigration', 'emigration'] %}

with chosen as (
    select scenario from {{ ref('cohortes', 'stg_scenarios') }}
    where lexis_tables = 1
),

cells as (
    select
        *,
        fsum(if(sex = 'female', population_start + population_end, 0))
            over (partition by scenario, region, year, origin, age) as women
    from {{ ref('cohortes', 'finest_flows') }}
    where
        scenario in (select scenario from chosen)
        or (scenario = 'observed' and exists (select 1 from chosen))
),

older as (
    select
        scenario, region, year, sex, age, births_at_age,
        births_at_age * coalesce(
            lead(women, 1, 0) over ages / nullif(women + lead(women, 1, 0) over ages, 0), 0.5
        ) as births
        {%- for flow in flows %}
            {%- set at_age = flow ~ '_at_age' %},
            {{ at_age }},
            least(greatest(fsum({{ at_age }} - {{ flow }}) over ages, 0), {{ at_age }})
                as {{ flow }}
        {%- endfor %}
    from cells
    window ages as (partition by scenario, region, year, sex, origin order by age)
)

select
    scenario, region, year, sex, age, year - age - is_older as birth_year
    {%- for flow in ['births'] + flows %},
        fsum(if(is_older = 1, {{ flow }}, {{ flow }}_at_age - {{ flow }})) as {{ flow }}
    {%- endfor %}
from older
cross join (values (0), (1)) as triangles (is_older)
where age < 100 or is_older = 0
group by all
