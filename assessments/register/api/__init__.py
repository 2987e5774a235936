"""The REST routes of the register."""
