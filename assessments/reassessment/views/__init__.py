"""Pages that join failure rates to areas."""
