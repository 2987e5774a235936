"""Pages of the library, of site editions and of operating experience."""
