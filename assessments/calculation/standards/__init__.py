"""From oxygen to a fatality factor, and from φ to a class and its controls."""
