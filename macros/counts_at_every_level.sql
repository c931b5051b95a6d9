{# A parent's counts are the sums of its finest regions'. The root is counted for more years. #}
{% macro counts_at_every_level(cells, of_parents) -%}
with root_and_finest as (
    select scenario, region, year, sex, origin, age, {{ count_columns() | join(', ') }}
    from {{ cells }}
    where is_national or region not in (select region from {{ ref('cohortes', 'stg_build') }})
)

select
    *,
    -- People whom a break or a new border brings were not at risk during the year.
    (population + abs(population_end - step)) / 2 as exposure,
    (population_start + births + abs(population_end - step)) / 2 as cohort_exposure
from (select * from root_and_finest union all select * from {{ of_parents }})
{%- endmacro %}

{% macro counts_of_parents(cells) -%}
select
    scenario, holder as region, year, sex, origin, age
    {%- for name in count_columns() %},
    fsum({{ name }}) as {{ name }}
    {%- endfor %}
from {{ cells }}
inner join {{ ref('cohortes', 'region_holders') }} using (region)
where not is_national and holder_level > 0 and holder <> region
group by all
{%- endmacro %}

{% macro count_columns() %}
    {{ return([
        'population', 'population_start', 'population_end', 'births', 'deaths', 'immigration',
        'emigration', 'moves_in', 'moves_out', 'naturalisations', 'unexplained', 'births_at_age',
        'deaths_at_age', 'immigration_at_age', 'emigration_at_age', 'moves_in_at_age',
        'moves_out_at_age', 'from_rest', 'unregistered_at_age', 'step'
    ]) }}
{% endmacro %}
