"""A system of record for oxygen deficiency hazard assessments."""

__version__ = "0.2.0"
