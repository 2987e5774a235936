"""Running a site: `serve`, the demonstration, health, backup and restore."""
