"""Population, household and housing-demand projections."""
