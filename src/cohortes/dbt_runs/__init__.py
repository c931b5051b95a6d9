"""Calling dbt on a private copy of the project, and reading what it found and did."""
