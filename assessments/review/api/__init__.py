"""The REST routes of review."""
