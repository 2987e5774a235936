"""A site's database and files as one ZIP archive, which SQLite and PostgreSQL can both take back."""
