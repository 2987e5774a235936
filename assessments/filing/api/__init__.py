"""The REST routes of filing."""
