"""Signed messages to other systems when an area's status changes."""
