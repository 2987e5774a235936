"""What a stored document gives today, under this program and the newest rates. No signed result moves."""
