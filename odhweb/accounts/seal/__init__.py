"""The site's key, and what it vouches for. All of it lies outside the database."""
