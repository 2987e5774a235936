"""The services of reassessment."""
