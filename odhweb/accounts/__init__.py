"""Users, divisions, roles, tokens and the audit log."""
