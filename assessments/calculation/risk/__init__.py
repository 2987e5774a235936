"""Events, their branches, and the fatality rate φ."""
