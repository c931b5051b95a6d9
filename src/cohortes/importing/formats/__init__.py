"""One reader for each family of formats. Each gives cells with their labels, as written."""
