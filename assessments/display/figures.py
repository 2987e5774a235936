"""φ, oxygen and times as text. Rounding never carries a figure onto a limit that it has not reached."""

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CLASS_LIMITS = (1e-7, 1e-5, 1e-3, 1e-1)
_OXYGEN_LIMITS = (0.18, 0.195)
_CO2_LIMITS = (0.005, 0.04)
# The method compares with its limits at this many significant figures.
_COMPARED_DIGITS = 12
NO_VALUE = "–"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits - 1}e}")


def phi_text(value: float | None, digits: int = 3) -> str:
    """A rate or a probability.

    >>> phi_text(6.371e-9), phi_text(9.9996e-8)
    ('6.37\\xa0×\\xa010⁻⁹', '9.9996\\xa0×\\xa010⁻⁸')
    """
    if value is None:
        return NO_VALUE
    if value in (0, 1):
        return f"{value:g}"
    while _rounded(value, digits) in _CLASS_LIMITS and _rounded(value, digits) != _rounded(
        value, _COMPARED_DIGITS
    ):
        digits += 1
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}\xa0×\xa0{power_of_ten(int(exponent))}" if int(exponent) else mantissa


def percent_text(
    fraction: float | None, decimals: int = 2, limits: tuple[float, ...] = _OXYGEN_LIMITS
) -> str:
    """An oxygen level, unless other `limits` are given."""
    if fraction is None:
        return NO_VALUE
    exact = _rounded(fraction, _COMPARED_DIGITS)
    while round(exact, decimals + 2) in limits and round(exact, decimals + 2) != exact:
        decimals += 1
    return f"{exact * 100:.{decimals}f}\xa0%"


def co2_text(fraction: float | None) -> str:
    """
    >>> co2_text(0.12), co2_text(0.040004), co2_text(1e-6)
    ('12.00\\xa0%', '4.0004\\xa0%', '<\\xa00.01\\xa0%')
    """
    return "<\xa00.01\xa0%" if fraction and fraction < 1e-4 else percent_text(fraction, limits=_CO2_LIMITS)


def share_text(fraction: float | None) -> str:
    if not fraction:
        return NO_VALUE
    return "<\xa00.1\xa0%" if fraction < 0.001 else f"{fraction * 100:.1f}\xa0%"


def minutes_text(minutes: float | None) -> str:
    if minutes is None:
        return "never"
    if minutes == 0:
        return "at once"
    for size, unit, below in ((1 / 60, "s", 1), (1, "min", 120), (60, "h", 4320)):
        if minutes < below:
            return f"{minutes / size:.3g}\xa0{unit}"
    return f"{minutes / 1440:,.0f}\xa0days"
