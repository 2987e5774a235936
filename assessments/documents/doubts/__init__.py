"""What a valid document may not mean: texts with two readings, and figures left from a starter."""
