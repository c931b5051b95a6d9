{{ with_brass_regions(
    ref('cohortes', 'lee_carter_nation'), ref('cohortes', 'constant_brass_lines')
) }}
