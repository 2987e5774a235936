"""The ODH method in plain Python: frozen inputs in, result out."""

from assessments.calculation.analysis import warm_up
from assessments.calculation.checks import physical_problems
from assessments.calculation.effort import calculate
from assessments.calculation.result import Finding, ModeResult, Result

__all__ = ["Finding", "ModeResult", "Result", "calculate", "physical_problems", "warm_up"]
