"""Reading and checking what is typed or uploaded into the library."""
