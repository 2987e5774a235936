"""A plant's list of valves and other parts, which has no rates or leaks, as rows of a document."""
