{{ counts_at_every_level(ref('projected_cells')) }}
