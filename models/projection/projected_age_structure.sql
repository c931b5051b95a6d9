{{ age_structure_of(ref('cohortes', 'projected_counts')) }}
