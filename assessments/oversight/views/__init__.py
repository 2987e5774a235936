"""The pages of alarms, monitors and conditions."""
