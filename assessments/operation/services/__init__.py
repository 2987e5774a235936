"""The services of operation."""
