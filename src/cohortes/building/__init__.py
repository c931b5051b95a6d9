"""Running dbt, and turning what it builds into a release."""
