{{ age_structure_of(ref('cohortes', 'observed_counts')) }}
