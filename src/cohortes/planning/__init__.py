"""From a data set and the options of a command to a checked plan of one build."""
