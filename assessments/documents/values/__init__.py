"""The types that a key can have, and how each is read."""
