"""What a safety officer keeps watch over: alarms, monitors, conditions and inspections."""
