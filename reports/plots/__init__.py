"""Plots as SVG, for pages and notes alike."""
