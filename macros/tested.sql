{#
    The table that a generic test is about. dbt finds it by its bare name, and so takes the user's
    model where one has the name of ours.
#}
{% macro tested(relation) %}
    {% set is_ours_as_a_package = model.package_name == 'cohortes' and project_name != 'cohortes' %}
    {{ return(ref('cohortes', model.file_key_name.split('.')[1]) if is_ours_as_a_package else relation) }}
{% endmacro %}
