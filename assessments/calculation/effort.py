"""A guess at how long a calculation takes, by which a server shares out its time."""

from math import prod

from assessments.calculation.analysis import calculate as calculate_now
from assessments.calculation.inputs import Inputs
from assessments.calculation.limits import MAX_BRANCHES_PER_EVENT
from assessments.calculation.result import Result
from odhweb.sharing.turns import expect_work

_SECONDS_AN_OUTCOME = 1e-6
# What it costs to build a branch, and to write out a row's result, in outcomes.
_A_BRANCH, _A_ROW = 100, 10
_CALCULATIONS_FOR_FIRMNESS = 10


def calculate(inputs: Inputs, sensitivity: bool = False) -> Result:
    """As `analysis.calculate`. In a request to a server, a long one first takes a turn."""
    expect_calculations(inputs, _CALCULATIONS_FOR_FIRMNESS if sensitivity else 1)
    return calculate_now(inputs, sensitivity)


def expect_calculations(inputs: Inputs, count: int = 1) -> None:
    branches = min(prod(fan.count + 1 for fan in inputs.fans), MAX_BRANCHES_PER_EVENT)
    rows, trees = len(inputs.components), min(1 + len(inputs.sources), len(inputs.components))
    in_a_mode = branches * (rows + _A_BRANCH * trees) + _A_ROW * rows
    outages = len(inputs.fans) if inputs.assess_outages else 0
    expect_work(count * len(inputs.modes) * (1 + outages) * in_a_mode * _SECONDS_AN_OUTCOME)
