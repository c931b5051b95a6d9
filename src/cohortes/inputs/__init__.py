"""From a folder of files to a checked plan for one build."""
