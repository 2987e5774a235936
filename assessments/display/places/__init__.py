"""Where in and around an area the air is bad: places, spaces, a stretch and jets, in words and drawings."""
