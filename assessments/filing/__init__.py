"""Writing an assessment: drafts, the editor and imports."""
