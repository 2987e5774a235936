"""A document as another with changes: the alternatives to a design, and copies for like areas."""
