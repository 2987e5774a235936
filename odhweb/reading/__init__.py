"""Typed quantities and table files, read in plain Python for every app."""
