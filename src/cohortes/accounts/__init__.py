"""Complete, closed demographic accounts from files of mixed grain."""
