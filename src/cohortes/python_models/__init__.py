"""The bodies of the Python models: rows into arrays for `demography` and `accounts`, and back."""
