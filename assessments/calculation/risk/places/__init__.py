"""Where gas does not mix: layers, the places in them, and the sensors that see them."""
