"""How processes share one machine."""
