"""The engineering note: from a record to a PDF. Needs no database."""
