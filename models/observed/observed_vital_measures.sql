{{ vital_measures_of(ref('cohortes', 'observed_counts')) }}
