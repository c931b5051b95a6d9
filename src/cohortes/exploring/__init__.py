"""A local page on a session."""
