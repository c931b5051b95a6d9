-- Every cell of the user's tables, as text. A Python model cannot ref a name that a var gives, so
-- they reach `checked_user_tables` through this model, with a row for each of their columns.
{% set tables = [
    'regions', 'population', 'births', 'deaths', 'immigration', 'emigration', 'net_migration',
    'moves', 'naturalisations', 'region_changes', 'breaks', 'headship', 'household_sizes',
    'households', 'collective', 'derived', 'projections', 'supplied', 'register',
    'model_life_tables', 'limit_life_table', 'world_zones', 'years_lived', 'scenarios',
    'assumptions', 'settings',
] %}
{% set options = [
    'base_year', 'origin', 'reference_date', 'credit', 'synthetic',
    'build_scenarios', 'build_region', 'methods', 'own_methods',
] %}

{% for table in tables %}
    {{ tables_as_text(table, var(table, none)) }}
{% endfor %}
{% for option in options %}
    {{ option_as_text(option, var(option, none)) }}
    union all
{% endfor %}
{{ option_as_text('dataset_name', var('dataset_name', project_name)) }}
