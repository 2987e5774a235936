"""Assessments and the site overview as files."""
