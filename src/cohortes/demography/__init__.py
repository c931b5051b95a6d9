"""The numerical core: arrays in, arrays out. It knows no dbt and no files."""
