{{ vital_measures_of(ref('cohortes', 'projected_counts')) }}
