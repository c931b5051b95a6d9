{{ counts_of_parents(ref('projected_cells')) }}
