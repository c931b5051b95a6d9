"""Why two projections differ: the difference split into its causes."""
