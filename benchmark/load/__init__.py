"""Whether anybody's work stands in the way of a status, an outage report or a warning."""
