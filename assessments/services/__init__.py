"""What the services of every subject share: locks, records, audit entries and notices."""
