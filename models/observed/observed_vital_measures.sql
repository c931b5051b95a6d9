{{ vital_measures_of(ref('observed_counts')) }}
