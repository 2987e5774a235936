"""An area under its approval: status, modes, outages and webhooks."""
