"""The proposer. It writes the lines that a mapping lacks, from evidence or as a question."""
