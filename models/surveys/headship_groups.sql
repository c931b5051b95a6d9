-- The survey's age groups, widened as the settings ask.
{{ survey_age_groups(
    ref('cohortes', 'stg_headship'),
    'age <= headship_open_age and (age <= headship_decades_from or (age - headship_decades_from) % 10 = 0)'
) }}
