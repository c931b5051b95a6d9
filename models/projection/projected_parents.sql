{{ counts_of_parents(ref('cohortes', 'projected_cells')) }}
