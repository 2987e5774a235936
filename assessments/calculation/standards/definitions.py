"""Each standard's fatality curve, class limits and control measures."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import log

import numpy as np

from assessments.calculation.constants import (
    ATMOSPHERE_MMHG,
    HAZARDOUS_OXYGEN,
    OXYGEN_ROUNDING,
    Floats,
    is_below,
)
from assessments.calculation.inputs import ClassRules, OxygenLimit, Sign
from assessments.calculation.standards.controls import Controls, bnl_controls, feshm_controls

__all__ = ["STANDARDS", "Controls", "Standard"]

FATAL_OXYGEN = 0.088
HIGHEST_CLASS = 4
DEFAULT_STANDARD = "feshm-5064"


@dataclass(frozen=True, slots=True)
class Air:
    """A mode's lowest oxygen. Without ventilation there is one branch, so the two are equal."""

    all_working: float
    any_branch: float

    def under(self, limit: OxygenLimit) -> float:
        return self.any_branch if limit.branch == "any" else self.all_working

    def lower_of(self, other: "Air") -> "Air":
        return Air(min(self.all_working, other.all_working), min(self.any_branch, other.any_branch))


FRESH_AIR = Air(1.0, 1.0)


@dataclass(frozen=True, slots=True)
class Curve:
    """log₁₀ F = intercept − slope·x, where x is C, or p·C in mmHg. In `formula`, C is a fraction."""

    intercept: float
    slope: float
    uses_pressure: bool
    formula: str


@dataclass(frozen=True, slots=True)
class Standard:
    title: str
    citation: str
    curve: Curve
    bounds: str  # where F is 0 and 1, in words
    controls: Callable[[int, float], Controls] = feshm_controls
    safe_above_oxygen: float | None = None
    safe_above_mmhg: float | None = None
    safe_on_the_limit: bool = False
    fatal_at_oxygen: float | None = None
    limit_is_in_lower_class: bool = False
    class_limits: tuple[float, ...] = (1e-7, 1e-5, 1e-3, 1e-1)
    oxygen_limits: tuple[OxygenLimit, ...] = ()
    exception_above: int = 2
    classes: tuple[ClassRules, ...] = ()
    sign: Sign = field(default_factory=Sign)

    @property
    def highest_class(self) -> int:
        return len(self.class_limits)

    def fatality_factors(self, oxygen: Floats, pressure_mmhg: float) -> Floats:
        slope = self.curve.slope * (pressure_mmhg if self.curve.uses_pressure else 1)
        factors = np.exp(np.minimum(self.curve.intercept - slope * oxygen, 0) * log(10))
        if self.fatal_at_oxygen is not None:
            factors[oxygen <= self.fatal_at_oxygen + OXYGEN_ROUNDING / 10] = 1
        if self.safe_above_mmhg is not None:
            factors *= oxygen * pressure_mmhg <= self.safe_above_mmhg + OXYGEN_ROUNDING * 1000
        if self.safe_above_oxygen is not None:
            rounding = -OXYGEN_ROUNDING if self.safe_on_the_limit else OXYGEN_ROUNDING
            factors *= oxygen <= self.safe_above_oxygen + rounding
        return factors

    def fatality_factor(self, oxygen: float, pressure_mmhg: float = ATMOSPHERE_MMHG) -> float:
        """
        >>> round(STANDARDS["feshm-5064"].fatality_factor(0.134), 6)  # halfway from 1e-7 to 1
        0.000316
        """
        return float(self.fatality_factors(np.array([oxygen], dtype=float), pressure_mmhg)[0])

    def formula_at(self, oxygen: float, pressure_mmhg: float) -> str:
        """That of F at this oxygen, in C and p."""
        return self.curve.formula

    def corners(self, pressure_mmhg: float) -> list[float]:
        slope = self.curve.slope * (pressure_mmhg if self.curve.uses_pressure else 1)
        safe_above = self.safe_above_oxygen or (self.safe_above_mmhg or 0) / pressure_mmhg
        return [c for c in (self.curve.intercept / slope, self.fatal_at_oxygen, safe_above) if c]

    def curve_points(self, pressure_mmhg: float = ATMOSPHERE_MMHG) -> list[tuple[float, float]]:
        """(oxygen, F) from 0 to 21 %, with a point on each side of a step. F may be 0."""
        corners = self.corners(pressure_mmhg)
        beside = [corner + side for corner in corners for side in (-1e-9, 1e-9) if corner < 0.21]
        oxygen = np.sort(np.append(np.linspace(0, 0.21, 85), beside))
        return list(zip(oxygen.tolist(), self.fatality_factors(oxygen, pressure_mmhg).tolist(), strict=True))

    def odh_class(self, phi: float, air: Air | None = None) -> int:
        """`risk.classes.class_of` gives it for a solved mode, and `ModeResult.class_with` for another φ."""
        if air is None and self.oxygen_limits:
            raise TypeError("under oxygen limits, φ alone gives no class")
        return max(self.class_by_phi(phi), self.class_by_oxygen(air or FRESH_AIR))

    def class_by_oxygen(self, air: Air) -> int:
        passed = (each for each in self.oxygen_limits if is_below(air.under(each), each.below))
        return max((each.odh_class for each in passed), default=0)

    def deciding_limit(self, phi: float, air: Air) -> OxygenLimit | None:
        """The oxygen limit that puts the class above that of φ."""
        passed = [each for each in self.oxygen_limits if is_below(air.under(each), each.below)]
        highest = max(passed, key=lambda each: each.odh_class, default=None)
        return highest if highest and highest.odh_class > self.class_by_phi(phi) else None

    def class_by_phi(self, phi: float) -> int:
        """A lower bound: oxygen limits may raise it."""
        rounded = float(f"{phi:.11e}")
        if self.limit_is_in_lower_class:
            return sum(rounded > limit for limit in self.class_limits)
        return sum(rounded >= limit for limit in self.class_limits)

    def margin_to_next_class(self, phi: float, air: Air | None = None) -> float | None:
        """The factor by which φ may grow within its class. None in the top class, or with φ next to 0."""
        odh_class = self.odh_class(phi, air)
        return self.class_limits[odh_class] / phi if odh_class < self.highest_class and phi > 1e-300 else None

    def needs_exception(self, odh_class: int) -> bool:
        """Whether the director must sign. BNL's table stops short, so FESHM's rule holds there too."""
        return odh_class > self.exception_above


_BY_PARTIAL_PRESSURE = Curve(6.5, 0.1, True, "10^(6.5 − p × C / 10)")

STANDARDS: dict[str, Standard] = {
    "feshm-5064": Standard(
        title="FESHM 5064",
        citation="Fermilab ES&H Manual, chapter 5064, “Oxygen Deficiency Hazards (ODH)”",
        curve=Curve(
            7 * FATAL_OXYGEN / (HAZARDOUS_OXYGEN - FATAL_OXYGEN),
            7 / (HAZARDOUS_OXYGEN - FATAL_OXYGEN),
            False,
            "10^(−7 × (C − 0.088) / (0.18 − 0.088))",
        ),
        bounds="F is 0 above 18 % oxygen, and 1 at or below 8.8 %.",
        safe_above_oxygen=HAZARDOUS_OXYGEN,
        fatal_at_oxygen=FATAL_OXYGEN,
    ),
    "feshm-4240": Standard(
        title="FESHM 4240",
        citation="Fermilab ES&H Manual, chapter 4240, with the curve as CryoToolBox reads it",
        curve=Curve(6.5, 76, False, "10^(6.5 − 76 × C)"),
        bounds="F is 0 at or above 18 % oxygen, and 1 at or below 8.8 %.",
        safe_above_oxygen=HAZARDOUS_OXYGEN,
        safe_on_the_limit=True,
        fatal_at_oxygen=FATAL_OXYGEN,
    ),
    "partial-pressure": Standard(
        title="Partial pressure",
        citation="A curve fitted to the results of “T962 PAB ODH Analysis” (R. Sanders, 2008)",
        curve=_BY_PARTIAL_PRESSURE,
        bounds="F is 0 where p × C is above 135 mmHg, and never more than 1.",
        safe_above_mmhg=135,
    ),
    "bnl": Standard(
        title="BNL",
        citation=(
            "“ODH Analysis for Service and Auxiliary Buildings” (A. Shukla, C. Sheth and R. Than, 2023), "
            "with a curve fitted to its results"
        ),
        curve=_BY_PARTIAL_PRESSURE,
        bounds="F is 0 above 18 % oxygen, and never more than 1.",
        controls=bnl_controls,
        safe_above_oxygen=HAZARDOUS_OXYGEN,
    ),
    "d0": Standard(
        title="D0",
        citation="“DØ Clean Room ODH Analysis” (EN-253) and “D-Zero Assembly Hall ODH Analysis” (EN-463)",
        curve=_BY_PARTIAL_PRESSURE,
        bounds="F is never 0, and never more than 1.",
        limit_is_in_lower_class=True,
    ),
}
