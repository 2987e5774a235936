"""Asking for notes, keeping them, and checking those that were issued."""
