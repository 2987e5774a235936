"""Alarms, monitors and conditions."""
