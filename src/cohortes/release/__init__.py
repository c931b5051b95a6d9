"""Running dbt, and freezing its marts as a release."""
