"""Changes to a document that is being written."""
