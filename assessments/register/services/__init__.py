"""The services of the register."""
