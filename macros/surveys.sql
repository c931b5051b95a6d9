{# For each scenario, the finest age groups into which every row that it may see of `survey` fits. #}
{% macro survey_age_groups(survey, is_kept='true') -%}
with seen as (
    select distinct scenario, age_from, age_to
    from {{ survey }}
    inner join {{ ref('household_scenarios') }} on year <= last_survey_year
),

cuts as (
    select scenario, cut.age_from as age, min(other.age_from) as youngest
    from seen as cut
    inner join seen as other using (scenario)
    group by all
    having not bool_or(other.age_from < cut.age_from and other.age_to >= cut.age_from)
)

select
    scenario, age as age_from,
    lead(age, 1, 101) over (partition by scenario order by age) - 1 as age_to
from cuts
inner join {{ ref('household_scenarios') }} using (scenario)
where age = youngest or ({{ is_kept }})
{%- endmacro %}

{#
    For each scenario and year of `areas`, the area whose survey figures the root and each finest
    region take: the nearest that holds it, or else all areas together, whose code is ''.
#}
{% macro survey_area_of_regions(areas) -%}
select
    years.scenario, years.year, region,
    coalesce(arg_max(area, holder_level) filter (where area is not null), '') as area
from (select distinct scenario, year from {{ areas }}) as years
cross join {{ ref('region_holders') }}
left join (select distinct scenario, year, area from {{ areas }}) as surveyed
    on years.scenario = surveyed.scenario and years.year = surveyed.year and holder = area
where is_finest or region in (select region from {{ ref('stg_build') }})
group by all
{%- endmacro %}

{# The respondents behind a row. A census, which gives no sample size, is trusted whole. #}
{% macro respondents() -%}
    if(persons > 0, coalesce(sample_size, 1e9), 0)
{%- endmacro %}

{# A cell's own value, giving way to `prior` as its respondents fall short of the minimum. #}
{% macro trusted(own, prior, respondents='respondents') -%}
    {%- set weight = 'least(%s / survey_minimum_sample, 1)' % respondents -%}
    coalesce({{ prior }} + {{ weight }} * ({{ own }} - {{ prior }}), {{ prior }})
{%- endmacro %}

{# One factor's exact share of the change in a product of four (Das Gupta, 1993). #}
{% macro effect_of(factor, others) -%}
    ({{ factor }} - last_{{ factor }}) * (
        {{ others | join(' * ') }}
        + last_{{ others | join(' * last_') }}
        + {% for name in others %}({{ name }} + last_{{ name }}) * {% endfor %}0.5
    ) / 6
{%- endmacro %}

{# The rows about the build's regions. A region above the root stands for it, as `is_wider`. #}
{% macro survey_of_the_build(survey) -%}
with recursive above as (
    select region, parent, region as root from {{ ref('stg_regions') }}
    where region in (select region from {{ ref('stg_build') }})
    union all
    select wider.region, wider.parent, root
    from {{ ref('stg_regions') }} as wider
    inner join above on wider.region = above.parent
),

places as (
    select coalesce(region, '') as named, root as placed, region <> root as is_wider from above
    union all
    select '', root, region <> root from above where parent is null
    union all
    select region, region, false from {{ ref('region_holders') }}
    where region = holder and holder_level > 0
)

select survey.* exclude (region), placed as region, is_wider
from {{ survey }} as survey
inner join places on coalesce(survey.region, '') = named
{%- endmacro %}
