"""Between dbt's relations, as Arrow tables, and the cubes of the library."""
