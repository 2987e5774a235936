"""Results as people read them, the same on pages and in notes. Free of Django."""
