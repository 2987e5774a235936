"""Plots and typeset formulas as SVG, for pages and notes alike."""
