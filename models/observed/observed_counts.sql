{{ counts_at_every_level(ref('observed_cells')) }}
