{# Each region's population, and a list of it by sex and five-year group up to 85 and over. #}
{% macro by_sex_and_group(grouped, per) -%}
select
    {{ per | join(', ') }}, fsum(population) as total,
    list(population order by sex, first_age) as by_group
from {{ grouped }}
group by all
{%- endmacro %}

{% macro five_year_groups(counts) -%}
select scenario, region, year, sex, least(age // 5 * 5, 85) as first_age, fsum(population) as population
from {{ counts }}
group by all
{%- endmacro %}

{# The births and deaths of the years from `base_year` up to each 1 January. #}
{% macro events_so_far(yearly, per) -%}
select
    {{ per | join(', ') }}, year + 1 as year,
    sum(births) over so_far as births, sum(deaths) over so_far as deaths
from {{ yearly }}
window so_far as (partition by {{ per | join(', ') }} order by year)
{%- endmacro %}
