"""What pages and notes show about a result, as plain data, so that they need no arithmetic of their own."""

from assessments.calculation.explanation.branch_tree import Node, event_tree, release_branches
from assessments.calculation.explanation.comparison import StandardResult, compare_standards
from assessments.calculation.explanation.credited import CreditedControl, credited_controls
from assessments.calculation.explanation.oxygen_curve import History, Trace, oxygen_history
from assessments.calculation.explanation.safeguard_values import Converted, converted_safeguards
from assessments.calculation.explanation.working.event_steps import branch_working, event_working
from assessments.calculation.explanation.working.mode_steps import mode_working
from assessments.calculation.explanation.working.steps import Section, Step

__all__ = [
    "Converted",
    "CreditedControl",
    "History",
    "Node",
    "Section",
    "StandardResult",
    "Step",
    "Trace",
    "branch_working",
    "compare_standards",
    "converted_safeguards",
    "credited_controls",
    "event_tree",
    "event_working",
    "mode_working",
    "oxygen_history",
    "release_branches",
]
