"""Design questions, answered by solving."""

from assessments.calculation.sizing.answers import (
    Answer,
    largest_inventory,
    least_flow_for_class,
    least_flow_for_oxygen,
    longest_test_interval,
)
from assessments.calculation.sizing.safeguard_effect import SafeguardEffect, safeguard_effects

__all__ = [
    "Answer",
    "SafeguardEffect",
    "largest_inventory",
    "least_flow_for_class",
    "least_flow_for_oxygen",
    "longest_test_interval",
    "safeguard_effects",
]
