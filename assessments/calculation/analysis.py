"""The whole calculation, from inputs to result."""

from dataclasses import replace
from typing import get_args

from assessments.calculation.checks import prepare
from assessments.calculation.findings import find_all
from assessments.calculation.inputs import Gas, Inputs
from assessments.calculation.releases import gases
from assessments.calculation.result import Finding, ModeResult, Result
from assessments.calculation.risk.fatality_rate import solve
from assessments.calculation.sensitivity import sensitivity_of


def calculate(inputs: Inputs, sensitivity: bool = False) -> Result:
    """Raises `InvalidInput`, with paths into the document, for what physics or a limit refuses.

    With `sensitivity`, each mode also says how firm its class is.
    """
    prepared = prepare(inputs)
    risks = solve(inputs, prepared.modes)
    modes = tuple(ModeResult(inputs, index, risk) for index, risk in enumerate(risks))
    of_cases: list[Finding] = []
    if sensitivity:
        of_modes, of_cases = sensitivity_of(inputs, modes)
        modes = tuple(replace(mode, sensitivity=own) for mode, own in zip(modes, of_modes, strict=True))
    return Result(inputs, modes, find_all(inputs, prepared.rows, modes, of_cases))


def warm_up() -> None:
    """Loads the slow libraries now, so that a server's first request does not wait for them."""
    import fluids.friction  # noqa: F401
    import scipy.optimize
    import scipy.special  # noqa: F401

    for gas in get_args(Gas):
        gases.kg_per_scf(gas)
