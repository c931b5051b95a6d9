{{ counts_of_parents(ref('observed_cells')) }}
