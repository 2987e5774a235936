"""Assessments: their calculation, documents, records, pages and REST routes."""
