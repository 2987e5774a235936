"""Django's PostgreSQL backend, kept to what works through a pooler in transaction mode."""
