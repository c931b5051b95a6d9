"""A release copied to PostgreSQL."""
