{{ age_structure_of(ref('projected_counts')) }}
