"""What the guided path says of a record, for someone who has never heard of φ."""
