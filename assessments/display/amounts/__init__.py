"""Amounts of gas, in words."""
