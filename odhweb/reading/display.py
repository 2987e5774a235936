"""Numbers with their units for reading, in US or SI units."""

import math
from collections.abc import Callable
from typing import Literal

from odhweb.reading.units import ratio

System = Literal["us", "si"]
SYSTEMS: tuple[System, ...] = ("us", "si")
GAS_IN_SI = (
    "Nm³ are at 0\xa0°C and 1\xa0atm. The calculation counts gas at 21.1\xa0°C and 1\xa0atm, as “m³ gas”: "
    "1\xa0Nm³ is 1.0773\xa0m³ gas."
)

# For the unit that a value is held in: the unit and the label to show it in, US and then SI.
_SHOWN_IN = {
    "cfm": (("cfm", "cfm"), ("m^3/h", "m³/h")),
    "scfm": (("scfm", "scfm"), ("Nm3/h", "Nm³/h")),
    "scf": (("scf", "scf"), ("Nm3", "Nm³")),
    "ft^3": (("ft^3", "ft³"), ("m^3", "m³")),
    "liquid m^3": (("L", "L liquid"), ("L", "L liquid")),
    "mmHg": (("mmHg", "mmHg"), ("kPa", "kPa")),
    "Pa": (("psi", "psia"), ("bar", "bar")),
    "Pa difference": (("psi", "psi"), ("kPa", "kPa")),
    "m": (("ft", "ft"), ("m", "m")),
    "mm": (("in", "in"), ("mm", "mm")),
    "m^2": (("in^2", "in²"), ("mm^2", "mm²")),
    "kg": (("lb", "lb"), ("kg", "kg")),
    "kg/s": (("lb/h", "lb/h"), ("g/s", "g/s")),
}
_QUALIFIERS = {"liquid m^3": "m^3", "Pa difference": "Pa"}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def figure(value: float, digits: int = 4) -> str:
    """`digits` significant figures, but every whole digit.

    >>> figure(79718.2), figure(3.80441), figure(1.5), figure(1.2e-7)
    ('79,718', '3.804', '1.5', '1.2 × 10⁻⁷')
    """
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):.{digits}g} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    else:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
        text = f"{value:,.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if decimals else text
    return text.replace("-", "−")


def shown(value: float, unit: str, system: System) -> tuple[float, str]:
    """The number and the label to show. A unit that both systems share, such as K or min, stays."""
    if unit not in _SHOWN_IN:
        return value, unit
    target, label = _SHOWN_IN[unit][system == "si"]
    factor = ratio(_QUALIFIERS.get(unit, unit), target)
    assert factor is not None
    return value * factor, label


def show(value: float, unit: str, system: System = "us") -> str:
    """
    >>> show(3660, "cfm", "us"), show(3660, "cfm", "si")
    ('3,660 cfm', '6,218 m³/h')
    """
    number, label = shown(value, unit, system)
    return f"{figure(number)} {label}"


def show_limit(value: float, unit: str, system: System, to_safety: Callable[[float], int]) -> str:
    """Rounded with `math.ceil` for a least value, and with `math.floor` for a largest.

    >>> show_limit(3660, "cfm", "si", math.ceil)
    '6,219 m³/h'
    """
    number, label = shown(value, unit, system)
    scale = 10.0 ** max(0, 3 - math.floor(math.log10(number))) if number > 0 else 1
    return f"{figure(to_safety(round(number * scale, 6)) / scale)} {label}"
