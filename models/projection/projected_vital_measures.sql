{{ vital_measures_of(ref('projected_counts')) }}
