{#
    What an assumption can state, measured on `counts` for each row of `scopes`: a scenario, year,
    region, sex and origin, where `all` stands for everyone.
#}
{% macro measured(scopes, counts) -%}
{%- set scope = ['scenario', 'year', 'region', 'scope_sex', 'scope_origin'] -%}
{%- set keys = scope | join(', ') -%}
with wanted as (
    select distinct scenario, year, region, sex as scope_sex, origin as scope_origin
    from {{ scopes }}
),

by_age as (
    select
        {{ keys }}, age,
        {{ fertility_rate() }} as fertility_rate,
        {{ death_rate() }} as death_rate,
        {{ cohort_rate('emigration') }} as emigration_rate,
        {{ cohort_rate('moves_out') }} as moves_rate,
        fsum(deaths) as deaths,
        fsum(-naturalisations) filter (where origin = 'foreign') as naturalised,
        fsum(population) filter (where origin = 'foreign') as foreigners,
        fsum(immigration) as immigration,
        fsum(emigration) as emigration,
        fsum(immigration - emigration + moves_in - moves_out) as net,
        fsum(from_rest) as from_rest,
        fsum(immigration) filter (where sex = 'male') as men_in,
        fsum(emigration) filter (where sex = 'male') as men_out
    from {{ counts }}
    inner join wanted using (scenario, year, region)
    where scope_sex in (sex, 'all') and scope_origin in (origin, 'all')
    group by all
),

measures as (
    select
        {{ keys }},
        bool_or(fertility_rate is null and age between 10 and 59) as lacks_women,
        fsum(fertility_rate) as "fertility total_fertility",
        {{ mean_age('fertility_rate') }} as "fertility mean_age",
        any_value(life_expectancy) filter (where age = 0) as "mortality life_expectancy",
        fsum(deaths) as "mortality count",
        fsum(immigration) as "immigration count",
        fsum(from_rest) as "immigration rest",
        fsum(immigration - from_rest) as "immigration abroad",
        {{ rate('men_in', 'immigration') }} as "immigration male_share",
        {{ rate('men_out', 'emigration') }} as "emigration male_share",
        fsum(emigration) as "emigration count",
        fsum(net) as "emigration net",
        fsum(emigration_rate) as "emigration index",
        fsum(naturalised) as "naturalisation count",
        {{ rate('naturalised', 'foreigners') }} as "naturalisation proportion",
        fsum(moves_rate) as "moves index"
    from by_age
    inner join ({{ life_table('by_age', scope) }}) using ({{ keys }}, age)
    group by all
)

select
    scenario, year, region, scope_sex as sex, scope_origin as origin,
    split_part(name, ' ', 1) as component, split_part(name, ' ', 2) as measure, measured,
    lacks_women
from measures
unpivot include nulls (measured for name in (columns(* exclude ({{ keys }}, lacks_women))))
{%- endmacro %}
