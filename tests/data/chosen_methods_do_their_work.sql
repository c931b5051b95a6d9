-- A step with no rows would leave its scenario without the events, or its regions with the root's
-- rates, and every sum right. Each step has the scenarios that need it, and may have the words of
-- the note that excuses it.
{% set logistic = "mortality_method in ('logistic', 'heligman_pollard')" %}
{% set combined = "'combined' in (immigration_method, emigration_method)" %}
{% set reverting = "'reverting' in (immigration_method, emigration_method)" %}
{% set of_root = {
    'fertility_history': "fertility_method in ('beta', 'age_trends', 'cohort_trends')",
    'beta_nation': "fertility_method = 'beta'",
    'damped_nation': "fertility_method = 'damped'",
    'order_trends': "fertility_method in ('age_trends', 'cohort_trends')",
    'trended_fertility': "fertility_method in ('age_trends', 'cohort_trends')",
    'mortality_history': "mortality_method in ('exponential', 'lee_carter', 'coherent')",
    'coherent_nation': "mortality_method = 'coherent'",
    'exponential_nation': "mortality_method = 'exponential'",
    'lee_carter_nation': "mortality_method = 'lee_carter'",
    'heligman_pollard_inputs': "mortality_method = 'heligman_pollard'",
    'heligman_pollard_tables': "mortality_method = 'heligman_pollard'",
    'death_split_factors': "mortality_method = 'logistic'",
    'logistic_end_tables': "mortality_method = 'logistic'",
    'logistic_aims': logistic,
    'logistic_curves': logistic,
    'logistic_history': logistic,
    'logistic_horizons': logistic,
    'logistic_nation': logistic,
    'logistic_paths': logistic,
    'combined_starts': combined,
    'combined_forecasts': combined,
    'combined_net_rates': combined,
    'net_migration_paths': reverting,
    'migration_patterns': combined ~ ' or ' ~ reverting,
    'reverting_factors': combined ~ ' or ' ~ reverting,
    'expected_immigration': "emigration_method = 'returns' and immigration_method <> 'none'",
    'return_emigration': "emigration_method = 'returns'",
    'zone_paths': "immigration_method = 'world_zones'",
    'zone_growth': "immigration_method = 'world_zones'",
} %}
{% set of_regions = {
    'gompertz_trends': "fertility_method in ('beta', 'cohort_trends')",
    'gompertz_regions': "fertility_method in ('beta', 'cohort_trends')",
    'constant_brass_lines': "mortality_method in ('exponential', 'lee_carter', 'heligman_pollard')",
    'trended_brass_lines': "mortality_method = 'logistic'",
    'moves_regression_inputs': "moves_method = 'regression'",
    'regressed_moves_indices': "moves_method = 'regression'",
} %}
{% set excuses = {
    'death_split_factors': 'deaths have no birth year',
    'return_emigration': 'stated emigration replaces',
    'zone_paths': 'arrivals are held',
    'zone_growth': 'arrivals are held',
    'headship': 'there are no households',
} %}
{% for name in all_methods() if '__' in name and not name.startswith('notes__') %}
    {% set component, method = name.split('__') %}
    {% set chosen = {name: "%s_method = '%s'" % (component, method)} %}
    {% set _ = of_root.update(chosen if component != 'moves' else {}) %}
    {% set _ = of_regions.update(chosen if component != 'headship' else {}) %}
{% endfor %}

with regional as (
    select scenario, region from {{ ref('cohortes', 'scenario_regions') }}
    where
        not is_root and not is_parent
        and region in (select region from {{ ref('cohortes', 'history_basis') }})
),

needed as (
    select
        scenario,
        unnest([
            {% for name, is_needed in of_root.items() %}
                {% set excuse = excuses.get(name.split('__')[0], '') %}
                if({{ is_needed }}, ['{{ name }}', '{{ excuse }}'], null),
            {% endfor %}
            {% for name, is_needed in of_regions.items() %}
                if(has_regions and {{ is_needed }}, ['{{ name }}, for the regions', ''], null),
            {% endfor %}
        ]) as need
    from (
        select *, scenario in (select scenario from regional) as has_regions
        from {{ ref('cohortes', 'stg_scenarios') }}
    )
),

filled as (
    select null::varchar as scenario, null::varchar as step, null::varchar as region
    {% for name in of_root if is_built(name) %}
        union all
        select scenario, '{{ name }}' as step, null as region from {{ method_ref(name) }}
    {% endfor %}
    {% for name in of_regions if is_built(name) %}
        union all
        select scenario, '{{ name }}, for the regions' as step, region from {{ method_ref(name) }}
    {% endfor %}
),

-- The notes of a reference run are not published, so they are read where they are made.
excuses as (
    select scenario, note from {{ ref('cohortes', 'notes') }}
    union all
    select scenario, note from {{ ref('cohortes', 'method_notes') }}
    union all
    select scenario, note from {{ ref('cohortes', 'household_notes') }}
),

done as (
    select distinct scenario, step from filled
    where region is null or region in (select region from regional)
)

select scenario, step
from (select scenario, need[1] as step, nullif(need[2], '') as excuse from needed) as steps
anti join done using (scenario, step)
anti join excuses as notes
    on steps.scenario = notes.scenario and contains(note, excuse)
where step is not null
