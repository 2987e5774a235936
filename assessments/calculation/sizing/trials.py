"""Changed copies of an assessment, and the search for the value at which one just holds."""

from collections.abc import Callable
from dataclasses import replace
from math import floor, log10, sqrt
from typing import Any

from assessments.calculation.checks import prepare
from assessments.calculation.effort import expect_calculations
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.fatality_rate import Risk, solve


def risk_of(inputs: Inputs, mode: int) -> Risk:
    alone = replace(inputs, modes=(inputs.modes[mode],))
    expect_calculations(alone)
    return solve(alone, prepare(alone).modes)[0]


def _changed(parts: tuple[Any, ...], position: int, changes: dict[str, Any]) -> tuple[Any, ...]:
    return (*parts[:position], replace(parts[position], **changes), *parts[position + 1 :])


def with_fan(inputs: Inputs, fan: int, **changes: Any) -> Inputs:
    modes = tuple(replace(mode, fans=_changed(mode.fans, fan, changes)) for mode in inputs.modes)
    return replace(inputs, fans=_changed(inputs.fans, fan, changes), modes=modes)


def with_source(inputs: Inputs, source: int, in_modes: list[int], **changes: Any) -> Inputs:
    modes = tuple(
        replace(mode, sources=_changed(mode.sources, source, changes)) if index in in_modes else mode
        for index, mode in enumerate(inputs.modes)
    )
    return replace(inputs, modes=modes)


def decimals_for(value: float) -> int:
    """Four significant figures, but every whole digit."""
    return max(0, 3 - floor(log10(value)))


def last_that_holds(holds: Callable[[float], bool], good: float, bad: float) -> float:
    """Bisects between two positive values, trying only round numbers: what it returns has been tried."""
    while True:
        middle = sqrt(good * bad)
        middle = round(middle, decimals_for(middle))
        if not min(good, bad) < middle < max(good, bad):
            return good
        good, bad = (middle, bad) if holds(middle) else (good, middle)
