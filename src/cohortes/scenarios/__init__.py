"""Scenarios and their assumptions: read, inherited and chosen before dbt starts."""
