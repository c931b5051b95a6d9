{{ age_structure_of(ref('observed_counts')) }}
