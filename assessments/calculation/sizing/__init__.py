"""Design questions, answered by solving."""

from assessments.calculation.sizing.answers import (
    Answer,
    largest_inventory,
    least_flow_for_class,
    least_flow_for_oxygen,
    longest_test_interval,
)
from assessments.calculation.sizing.safeguard_effect import Worth, safeguard_worth

__all__ = [
    "Answer",
    "Worth",
    "largest_inventory",
    "least_flow_for_class",
    "least_flow_for_oxygen",
    "longest_test_interval",
    "safeguard_worth",
]
