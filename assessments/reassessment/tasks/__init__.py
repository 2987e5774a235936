"""The jobs of reassessment."""
