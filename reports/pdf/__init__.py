"""From HTML to an archival PDF, for notes and signs alike."""
