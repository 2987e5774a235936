"""The services of review."""
