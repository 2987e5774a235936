"""Which safeguards are out, by a mark or by their test log, and the class that follows."""
