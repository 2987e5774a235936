"""Every change to the library and to operating experience. Each function checks the role and is audited."""
