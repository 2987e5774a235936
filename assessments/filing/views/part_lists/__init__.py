"""The page that imports a list of parts."""
