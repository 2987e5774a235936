"""The REST routes of results."""
