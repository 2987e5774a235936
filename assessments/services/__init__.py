"""Every change of state: one function each, called alike by page, route and command."""
