"""All that needs one person, the most urgent first: on a page, and in a weekly mail."""
