"""A gas's boiling curve as a table, which answers a hundred times faster than CoolProp, and never fails."""

from bisect import bisect_left
from contextlib import suppress
from functools import cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from assessments.calculation.inputs import Gas
from assessments.calculation.releases import gases
from odhweb.reading.problems import Refused

_JUST_BELOW_CRITICAL = 1e-4
_CALCULATED, _INTERPOLATED = 80, 4000


class Saturation(NamedTuple):
    """In SI. A volume is that of a kilogram."""

    kelvin: float
    liquid_volume: float
    vapor_volume: float
    liquid_enthalpy: float
    vapor_enthalpy: float
    liquid_entropy: float
    vapor_entropy: float


def _calculated(gas: Gas, kelvin: float) -> list[float]:
    library = gases.coolprop()
    with gases.fluid(gas) as state:
        state.update(library.QT_INPUTS, 0, kelvin)
        phases = state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output
        logs = np.log([state.p(), *(1 / of(library.iDmass) for of in phases)]).tolist()
        return [*logs, *(of(key) for key in (library.iHmass, library.iSmass) for of in phases)]


@cache
def _table(gas: Gas) -> tuple[list[float], list[list[float]]]:
    """Pressures, rising, and the saturation at each. All of it is smooth in √(T_critical − T)."""
    from scipy.interpolate import CubicSpline

    limits = gases.valid_range(gas)
    critical = limits.critical_kelvin
    nearest, furthest = sqrt(critical * _JUST_BELOW_CRITICAL), sqrt(critical - limits.lowest_kelvin)
    points = {}
    for root in np.linspace(nearest, furthest, _CALCULATED).tolist():
        with suppress(Refused):
            points[root] = _calculated(gas, max(critical - root**2, limits.lowest_kelvin))
    roots = np.linspace(max(points), min(points), _INTERPOLATED)
    values = CubicSpline(list(points), list(points.values()))(roots)
    values[:, :3] = np.exp(values[:, :3])
    return values[:, 0].tolist(), np.column_stack([critical - roots**2, values[:, 1:]]).tolist()


def saturation(gas: Gas, pressure_pa: float) -> Saturation | None:
    """None where the gas cannot boil: below its triple point, and from just below its critical point.

    >>> round(saturation("nitrogen", 101_325).kelvin, 3)
    77.355
    """
    pressures, rows = _table(gas)
    above = bisect_left(pressures, pressure_pa)
    if not 0 < above < len(pressures):
        return None
    part = (pressure_pa - pressures[above - 1]) / (pressures[above] - pressures[above - 1])
    return Saturation(
        *[low + part * (high - low) for low, high in zip(*rows[above - 1 : above + 1], strict=True)]
    )
