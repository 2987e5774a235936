"""The pages of alternatives and of copies."""
