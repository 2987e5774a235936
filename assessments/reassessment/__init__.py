"""What would change an approval: newer rates, and the alarms that bear on them."""
