"""The REST routes of operation."""
