"""An area's class at a moment, and all that is in doubt about it. Plain Python, from the area's row alone."""
