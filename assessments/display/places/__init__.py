"""The places of a mode: their classes at the door, their layers in words, and the section that shows them."""
