"""The REST routes of alarms, monitors and conditions."""
