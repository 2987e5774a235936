"""Alternatives beside a revision, and copies for like areas."""
