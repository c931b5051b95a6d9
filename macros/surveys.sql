{# For each scenario, the finest age groups into which every row that it may see of `survey` fits. #}
{% macro survey_age_groups(survey, is_kept='true') -%}
with seen as (
    select distinct scenario, age_from, age_to
    from {{ survey }}
    inner join {{ ref('cohortes', 'household_scenarios') }} on year <= last_survey_year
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
inner join {{ ref('cohortes', 'household_scenarios') }} using (scenario)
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
cross join {{ ref('cohortes', 'region_holders') }}
left join (select distinct scenario, year, area from {{ areas }}) as surveyed
    on years.scenario = surveyed.scenario and years.year = surveyed.year and holder = area
where is_finest or region in (select region from {{ ref('cohortes', 'stg_build') }})
group by all
{%- endmacro %}

{# The respondents behind a row. A census has no sample size, and counts as a very large one. #}
{% macro respondents() -%}
    if(persons > 0, coalesce(sample_size, 1e9), 0)
{%- endmacro %}

{# A cell's `observed` value, shrunk towards `prior` if it has under the minimum of respondents. #}
{% macro trusted(observed, prior, respondents='respondents') -%}
    {%- set weight = 'least(%s / survey_minimum_sample, 1)' % respondents -%}
    coalesce({{ prior }} + {{ weight }} * ({{ observed }} - {{ prior }}), {{ prior }})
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
    select region, parent, region as root from {{ ref('cohortes', 'stg_regions') }}
    where region in (select region from {{ ref('cohortes', 'stg_build') }})
    union all
    select wider.region, wider.parent, root
    from {{ ref('cohortes', 'stg_regions') }} as wider
    inner join above on wider.region = above.parent
),

places as (
    select coalesce(region, '') as named, root as placed, region <> root as is_wider from above
    union all
    select '', root, region <> root from above where parent is null
    union all
    select region, region, false from {{ ref('cohortes', 'region_holders') }}
    where region = holder and holder_level > 0
)

select survey.* exclude (region), placed as region, is_wider
from {{ survey }} as survey
inner join places on coalesce(survey.region, '') = named
{%- endmacro %}

{#
    `cells` of regions and of the root. Each of the root's `values` is the sum of its regions' while
    they are projected. After that it keeps its last ratio to the root's separate projection.
#}
{% macro with_root_linked(cells, keys, values) -%}
{%- set keys = ['scenario'] + keys -%}
select *, true as is_finest from {{ cells }}
where not is_national
union all by name
select
    national.* replace (
        {%- for name in values %}
        coalesce(
            sums.{{ name }},
            national.{{ name }}
            * last(sums.{{ name }} / nullif(national.{{ name }}, 0) ignore nulls) over so_far,
            national.{{ name }}
        ) as {{ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    ),
    sums.{{ values[0] }} is null as is_finest
from {{ cells }} as national
left join (
    select {{ keys | join(', ') }}, year
        {%- for name in values %}, fsum({{ name }}) as {{ name }}{% endfor %}
    from {{ cells }}
    where not is_national
    group by all
) as sums using ({{ keys | join(', ') }}, year)
where is_national
window so_far as (partition by {{ keys | join(', ') }} order by year)
{%- endmacro %}

{#
    The sizes of `households`, brought to their `total` and their `people`: a common share of them
    grows or shrinks by one person. A place that would need more than that is not `is_met`.
#}
{% macro resized(households) -%}
{%- set place = ['scenario', 'is_national', 'region', 'year'] -%}
with shares as (
    select
        *,
        {{ share_of('households', place) }} as share,
        people / nullif(total, 0) - fsum(households * household_size) over places
        / nullif(fsum(households) over places, 0) as size_gap,
        household_size = if(size_gap > 0, max(household_size) over places, min(household_size) over places)
            as is_at_limit
    from {{ households }}
    window places as (partition by {{ place | join(', ') }})
),

shifts as (
    select
        *,
        coalesce(abs(size_gap) / nullif(fsum(if(is_at_limit, 0, share)) over places, 0), 0) as shift,
        if(is_at_limit, 0, least(shift, 1) * share) as shifted
    from shares
    window places as (partition by {{ place | join(', ') }})
)

select
    {{ place | join(', ') }}, household_size, shift <= 1 as is_met,
    total * (
        share - shifted
        + if(size_gap > 0, lag(shifted, 1, 0) over sizes, lead(shifted, 1, 0) over sizes)
    ) as households
from shifts
where size_gap is not null
window sizes as (partition by {{ place | join(', ') }} order by household_size)
{%- endmacro %}
