"""The editor: its pages, and the routes that its scripts call."""
