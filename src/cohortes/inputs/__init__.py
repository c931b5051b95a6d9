"""Reading and checking the files of a data set."""
