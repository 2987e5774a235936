"""Pages that explain a result, and answer questions about it."""
