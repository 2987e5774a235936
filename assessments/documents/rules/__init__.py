"""What must hold between the keys of a document."""
