"""A system of record for oxygen deficiency hazard assessments."""

__version__ = "0.1.0"
