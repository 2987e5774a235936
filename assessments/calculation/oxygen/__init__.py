"""The oxygen balance of an area, and following it through time."""
