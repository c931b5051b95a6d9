"""Population, household and housing-demand projections."""

__version__ = "0.1.0"
