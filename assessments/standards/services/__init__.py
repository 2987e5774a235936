"""Every change to a site's standards."""
