{{ with_brass_regions(
    ref('cohortes', 'exponential_nation'), ref('cohortes', 'constant_brass_lines')
) }}
