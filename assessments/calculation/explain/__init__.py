"""What pages and notes show about a result, as plain data, so that they need no arithmetic of their own."""

from assessments.calculation.explain.comparison import StandardResult, compare_standards
from assessments.calculation.explain.converted import Converted, converted_safeguards
from assessments.calculation.explain.credited import CreditedControl, credited_controls
from assessments.calculation.explain.forks import Node, event_tree, release_branches
from assessments.calculation.explain.history import History, Trace, oxygen_history
from assessments.calculation.explain.mode_steps import mode_working
from assessments.calculation.explain.sheet import Section, Step
from assessments.calculation.explain.working import branch_working, event_working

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
