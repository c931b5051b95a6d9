"""From the files that offices serve to the tables of a data set."""
