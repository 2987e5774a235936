"""Every change to accounts: each checks who asks, and writes the audit entry."""
