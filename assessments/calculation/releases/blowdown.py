"""A vessel of gas that empties: R = R₀·exp(−t/τ), with τ = inventory / R₀, followed as a staircase."""

from functools import lru_cache
from math import exp, log, sqrt

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.inputs import Source
from assessments.calculation.releases import gases
from assessments.calculation.releases.mixtures import largest_part
from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

# In units of τ: the flow has then fallen to a thousandth.
LATEST_END = log(1000)
LEAST_REDUCED_TEMPERATURE = 1.3
# The error that one step may leave in the deficit, which is about five times that in oxygen.
_TOLERANCE = 1e-4


def check_can_blow_down(source: Source | None) -> None:
    if source is None or source.inventory is None:
        raise Refused("A vessel that empties needs a source with an inventory.")
    if source.max_flow is not None:
        raise Refused(f"A vessel that empties takes no greatest flow, and {quoted(source.name)} has one.")
    gas = largest_part(source.gas)
    least = LEAST_REDUCED_TEMPERATURE * gases.valid_range(gas).critical_kelvin
    if source.temperature is not None and (isinstance(source.temperature, str) or source.temperature < least):
        raise Refused(
            f"Only a vessel of gas at {least:.4g} K or more, 1.3 times the critical temperature of {gas}, is "
            "sure to flow less as it empties. Leave this flow constant."
        )


@lru_cache(maxsize=64)
def _step_ends(rooms_full: float) -> Floats:
    """In units of τ. A step of h leaves an error of (inventory / V)·e^(−t/τ)·h²/8 in the deficit."""
    ends, first = [0.0], sqrt(8 * _TOLERANCE / min(rooms_full, 256))
    while ends[-1] < LATEST_END:
        step = min(first * exp(ends[-1] / 2), 0.25)
        if rooms_full > 16:
            # So small a space follows the flow at once: its peak is at the start, and the end matters too.
            step = min(step, 0.02, max(2e-4, ends[-1] / 10))
        ends.append(ends[-1] + step)
    return np.array(ends)


def staircase(spill: float, tau_minutes: float, minutes: float) -> tuple[Floats, Floats]:
    """The end and the mean spill of each step, which releases just what the curve does. `spill` is R₀/V.

    >>> ends, spills = staircase(0.1, 2.0, 2.0)
    >>> round(float(np.diff(ends, prepend=0) @ spills), 4)  # 0.2 × (1 − 1/e)
    0.1264
    """
    # Rounded up to a power of two, so that few staircases are ever laid out.
    ends = _step_ends(2.0 ** np.ceil(np.log2(np.clip(spill * tau_minutes, 2**-6, 512))))
    last = minutes / tau_minutes
    ends = np.append(ends[ends < last], last)
    steps = np.diff(ends)
    return ends[1:] * tau_minutes, spill * np.exp(-ends[:-1]) * -np.expm1(-steps) / steps
