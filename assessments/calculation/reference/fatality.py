"""The fatality factor F, and the class."""

from itertools import pairwise
from math import erfc, log10, sqrt

from assessments.calculation.inputs import Definition, Inputs


def rounded(value: float) -> float:
    """To 12 significant figures, as before any comparison with a limit."""
    return float(f"{value:.11e}")


def pressure_mmhg(inputs: Inputs) -> float:
    """As given, or by the 1976 standard atmosphere."""
    if inputs.area.pressure_mmhg is not None:
        return inputs.area.pressure_mmhg
    return float(760 * (1 - 0.0065 * (inputs.area.elevation_m or 0) / 288.15) ** 5.255876)


def fatality_factor(inputs: Inputs, oxygen: float, co2: float = 0.0) -> float:
    return min(1.0, max(_by_oxygen(inputs, oxygen), _by_co2(co2)))


def _by_oxygen(inputs: Inputs, oxygen: float) -> float:
    c, pc = rounded(oxygen), rounded(pressure_mmhg(inputs) * oxygen)
    if inputs.definition:
        return _on_own_curve(inputs.definition, pc if inputs.definition.by_pressure else c)
    match inputs.standard:
        case "feshm-5064":
            return 0.0 if c > 0.18 else 10 ** (-7 * (c - 0.088) / (0.18 - 0.088))
        case "feshm-4240":
            return 0.0 if c >= 0.18 else 1.0 if c <= 0.088 else 10 ** (6.5 - 76 * c)
        case "partial-pressure":
            return 0.0 if pc > 135 else 10 ** (6.5 - pc / 10)
        case "bnl":
            return 0.0 if c > 0.18 else 10 ** (6.5 - pc / 10)
        case "d0":
            return 10 ** (6.5 - pc / 10)
    raise ValueError(f"no curve for the standard {inputs.standard}")


def _on_own_curve(definition: Definition, level: float) -> float:
    """Log-linear between the points, 0 above the first, and level below the last."""
    if level > rounded(definition.points[0][0]):
        return 0.0
    for (high, least), (low, most) in pairwise(definition.points):
        if level >= low:
            return float(least * (most / least) ** ((high - level) / (high - low)))
    return definition.points[-1][1]


def _by_co2(co2: float) -> float:
    """Φ(2.3263·log₁₀(x⁸ × 30 min / 1.5e41)), with x in ppm."""
    if rounded(co2) <= 0.04:
        return 0.0
    return erfc(-2.3263 * log10((co2 * 1e6) ** 8 * 30 / 1.5e41) / sqrt(2)) / 2


def odh_class(inputs: Inputs, phi: float, oxygen_all_working: float, oxygen_in_any_branch: float) -> int:
    own = inputs.definition
    limits = [rounded(limit) for limit in own.class_limits] if own else [1e-7, 1e-5, 1e-3, 1e-1]
    is_in_lower_class = inputs.standard == "d0" and not own
    found = sum(rounded(phi) > limit if is_in_lower_class else rounded(phi) >= limit for limit in limits)
    for limit in own.oxygen_limits if own else ():
        oxygen = oxygen_in_any_branch if limit.branch == "any" else oxygen_all_working
        if rounded(oxygen) < rounded(limit.below):
            found = max(found, limit.odh_class)
    return found
