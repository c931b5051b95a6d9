{# The population on 1 January, summarised for every region. #}
{% macro age_structure_of(counts) -%}
with by_age as (
    select
        scenario, region, year, age,
        fsum(population) as people,
        fsum(population) filter (where sex = 'male') as men,
        fsum(population) filter (where origin = 'foreign') as foreigners
    from {{ counts }}
    group by all
),

cumulated as (
    -- Decimals add exactly. A window's sum of doubles varies with the rows that stand around it.
    select *, (sum(people::decimal(18, 7)) over younger)::double as up_to
    from by_age
    window younger as (partition by scenario, region, year order by age)
),

halves as (
    select *, max(up_to) over (partition by scenario, region, year) / 2 as half
    from cumulated
)

select
    scenario, region, year,
    fsum(people) as population,
    fsum(men) as men,
    fsum(foreigners) as foreigners,
    fsum(people) filter (where age < 16) as under_16,
    fsum(people) filter (where age between 16 and 64) as from_16_to_64,
    fsum(people) filter (where age >= 65) as from_65,
    fsum(people) filter (where age >= 80) as from_80,
    {{ mean_age('people') }} as mean_age,
    {{ age_at('half', 'up_to', 'people') }} as median_age
from halves
group by all
{%- endmacro %}

{% macro fertility_rates_of(counts) -%}
select
    scenario, region, year, coalesce(counts.origin, 'all') as origin, age,
    fsum(exposure) filter (where sex = 'female') as woman_years,
    coalesce({{ fertility_rate() }}, 0) as rate
from {{ counts }} as counts
where exposure is not null and age between 10 and 59
group by scenario, region, year, age, rollup(counts.origin)
having counts.origin is distinct from 'all'
{%- endmacro %}

{# By sex, and for both together. #}
{% macro death_rates_of(counts) -%}
select
    scenario, region, year, coalesce(counts.sex, 'all') as sex, age,
    fsum(exposure) as exposure,
    {{ death_rate() }} as death_rate
from {{ counts }} as counts
where counts.exposure is not null
group by scenario, region, year, age, rollup(counts.sex)
{%- endmacro %}

{# A year's events, fertility and life expectancy, for every region. #}
{% macro vital_measures_of(counts) -%}
with totals as (
    select
        scenario, region, year,
        fsum(exposure) as exposure,
        fsum(births) as births,
        fsum(deaths) as deaths,
        fsum(deaths_at_age) filter (where age = 0) as infant_deaths,
        fsum(immigration) as immigration,
        fsum(emigration) as emigration,
        fsum(moves_in) as all_moves_in,
        fsum(moves_out) as all_moves_out,
        fsum(greatest(naturalisations, 0)) as naturalisations,
        fsum(unexplained) as unexplained
    from {{ counts }} as counts
    where counts.exposure is not null
    group by all
),

-- One pass by age serves fertility and the three life tables.
{%- set sexes = ['', '_female', '_male'] %}
by_age as (
    select
        scenario, region, year, age, {{ fertility_rate() }} as fertility
        {%- for sex in sexes %},
        {{ death_rate(sex[1:]) }} as dying{{ sex }}
        {%- endfor %}
    from {{ counts }}
    where exposure is not null
    group by all
),

schedules as (
    select
        scenario, region, year, list_grade_up(list(-age)) as oldest_first,
        fsum(if(age between 10 and 59, coalesce(fertility, 0), 0)) as total_fertility,
        {{ mean_age('if(age between 10 and 59, fertility, 0)') }} as mean_age_at_birth,
        sum(
            0 {%- for sex in sexes %} + {{ is_unknown_death_rate('dying' ~ sex) }}::integer{% endfor %}
        ) as standard_ages
        {%- for sex in sexes %},
        list_select(list({{ known_death_rate('dying' ~ sex) }}), oldest_first) as rates{{ sex }}
        {%- endfor %}
    from by_age
    inner join {{ ref('cohortes', 'stg_standards') }} as standard using (age)
    group by scenario, region, year
)

select
    totals.*, total_fertility, mean_age_at_birth, standard_ages
    {%- for age in [0, 65] %}{% for sex in sexes %},
    {{ life_expectancy_at(age, 'rates' ~ sex) }} as life_expectancy{{ '_65' if age }}{{ sex }}
    {%- endfor %}{% endfor %}
from totals
inner join schedules using (scenario, region, year)
{%- endmacro %}
