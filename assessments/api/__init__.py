"""What the REST routes of every subject share."""
