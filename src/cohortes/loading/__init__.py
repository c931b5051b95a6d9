"""A checked plan, as the rows that the dbt project reads in its input layer."""
