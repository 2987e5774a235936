"""Design questions, answered by solving."""

from assessments.calculation.sizing.answers import (
    Answer,
    largest_inventory,
    least_flow_for_class,
    least_flow_for_oxygen,
    longest_test_interval,
)
from assessments.calculation.sizing.safeguard_effect import SafeguardEffect, safeguard_effects
from assessments.calculation.sizing.venting import VENT_LINE_KEY, vent_line

__all__ = [
    "VENT_LINE_KEY",
    "Answer",
    "SafeguardEffect",
    "largest_inventory",
    "least_flow_for_class",
    "least_flow_for_oxygen",
    "longest_test_interval",
    "safeguard_effects",
    "vent_line",
]
