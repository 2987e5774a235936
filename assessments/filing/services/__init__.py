"""The services of filing."""
