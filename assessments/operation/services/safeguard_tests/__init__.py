"""The test log: its entries, what is due, and what it gives to the operating experience."""
