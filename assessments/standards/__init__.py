"""A site's own standards: defining one, trying it on the approved areas, and choosing the default."""
