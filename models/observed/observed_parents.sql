{{ counts_of_parents(ref('cohortes', 'observed_cells')) }}
