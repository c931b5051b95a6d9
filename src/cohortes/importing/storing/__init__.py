"""Writing what was read into a data set, beside what it already has."""
