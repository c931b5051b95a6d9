{% set series = 'scenario, parameter, component, measure, region, sex, origin, age_from, age_to' %}

{{ values_along(ref('cohortes', 'assumption_lines'), series ~ ', detail') }}
