"""The services of results."""
