"""What is shown of layers: a section through the room, and the sensors that are missing."""
