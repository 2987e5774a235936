"""What would change an approval: newer rates, a corrected program, and a neighbour's φ."""
