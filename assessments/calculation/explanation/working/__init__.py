"""Calculations worked through, step by step, as a checker would redo them."""
