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


def converted_figure(given: float, factor: float, to_safety: int = 0) -> str:
    """`given` × `factor`, no finer than `given` was typed: the fewest digits that give it back, within 2 %.

    With `to_safety` of 1 it is never rounded down, and with -1 never up.

    >>> converted_figure(0.3, 1 / 0.3048), converted_figure(2, 1 / 0.3048), converted_figure(5, 0.3048, 1)
    ('1', '6.6', '1.524')
    """
    exact, typed = given * factor, float(f"{given:.4g}")
    if given and math.isfinite(exact) and math.isclose(typed, given):
        decimals = len(f"{typed:.12f}".rstrip("0").partition(".")[2])
        for digits in (1, 2, 3):
            short = float(f"{exact:.{digits}g}")
            is_close = math.isclose(short, exact, rel_tol=0.02) and (short - exact) * to_safety >= 0
            if is_close and round(short / factor, decimals) == typed:
                return figure(short)
    return figure(exact)


def shown(value: float, unit: str, system: System) -> tuple[float, str]:
    """The number and the label to show. A unit that both systems share, such as K or min, stays."""
    if unit not in _SHOWN_IN:
        return value, unit
    target, label = _SHOWN_IN[unit][system == "si"]
    factor = ratio(_QUALIFIERS.get(unit, unit), target)
    assert factor is not None
    return value * factor, label


def shown_figure(value: float, unit: str, system: System) -> str:
    """A value that is round only in the other system was typed in that one."""
    number, other = (shown(value, unit, each)[0] for each in (system, "us" if system == "si" else "si"))
    is_round = math.isclose(number, float(f"{number:.4g}"))
    return figure(number) if is_round else converted_figure(other, number / other)


def show(value: float, unit: str, system: System = "us") -> str:
    """
    >>> show(3660, "cfm", "us"), show(3660, "cfm", "si"), show(0.3, "m", "us")
    ('3,660 cfm', '6,218 m³/h', '1 ft')
    """
    return f"{shown_figure(value, unit, system)} {shown(1, unit, system)[1]}"


def show_limit(value: float, unit: str, system: System, to_safety: Callable[[float], int]) -> str:
    """Rounded with `math.ceil` for a least value, and with `math.floor` for a largest.

    >>> show_limit(3660, "cfm", "si", math.ceil)
    '6,219 m³/h'
    """
    number, label = shown(value, unit, system)
    scale = 10.0 ** max(0, 3 - math.floor(math.log10(number))) if number > 0 else 1
    return f"{figure(to_safety(round(number * scale, 6)) / scale)} {label}"
