"""The mapping: a short YAML file that says all that there is to know about a file."""
