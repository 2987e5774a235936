"""Fans, power, detection and valves: how they fail, and what they do when they work."""
