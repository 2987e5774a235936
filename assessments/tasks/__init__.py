"""Background jobs. Importing a module registers its handlers."""
