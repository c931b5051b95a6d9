"""The reader. It follows a mapping and the known words, and guesses nothing."""
