"""A site's own standard, from its definition."""

from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from assessments.calculation.constants import OXYGEN_ROUNDING, Floats
from assessments.calculation.inputs import Definition, Inputs
from assessments.calculation.standards.controls import Controls, exception_note, feshm_controls
from assessments.calculation.standards.definitions import STANDARDS, Curve, Standard

_BETWEEN_POINTS = "F₁ × (F₂ / F₁)^((x₁ − x) / (x₁ − x₂))"


@dataclass(frozen=True, slots=True)
class OwnStandard(Standard):
    """F is log-linear between the points of its definition."""

    definition: Definition = field(kw_only=True)

    def _scale(self, pressure_mmhg: float) -> float:
        """From oxygen as a fraction to the unit of the points."""
        return pressure_mmhg if self.curve.uses_pressure else 1.0

    def fatality_factors(self, oxygen: Floats, pressure_mmhg: float) -> Floats:
        levels, factors = np.array(self.definition.points[::-1]).T
        scale = self._scale(pressure_mmhg)
        on_the_curve: Floats = 10 ** np.interp(oxygen * scale, levels, np.log10(factors))
        on_the_curve *= oxygen <= levels[-1] / scale + OXYGEN_ROUNDING
        return on_the_curve

    def corners(self, pressure_mmhg: float) -> list[float]:
        return [level / self._scale(pressure_mmhg) for level, _ in self.definition.points]

    def formula_at(self, oxygen: float, pressure_mmhg: float) -> str:
        x = "p × C" if self.curve.uses_pressure else "C"
        for (high, least), (low, most) in pairwise(self.definition.points):
            if oxygen * self._scale(pressure_mmhg) >= low:
                share = f"({high:.12g} − {x}) / ({high:.12g} − {low:.12g})"
                return f"{least:.12g} × ({most:.12g} / {least:.12g})^({share})"
        return ""


def _controls(definition: Definition, odh_class: int, lowest_oxygen: float) -> Controls:
    own = definition.classes[odh_class] if definition.classes else None
    if own is None or (own.controls, own.escorted, own.area) == (None, None, None):
        controls = feshm_controls(min(odh_class, 2), lowest_oxygen)
    else:
        controls = Controls(own.area or (), own.controls or (), own.escorted or ())
    if odh_class > definition.exception_above:
        return replace(controls, notes=(exception_note(definition.exception_above),))
    return controls


def _bounds(definition: Definition) -> str:
    def level(x: float) -> str:
        return f"{x:.6g} mmHg" if definition.by_pressure else f"{x * 100:.6g} %"

    points = ", ".join(f"{factor:.6g} at {level(x)}" for x, factor in definition.points)
    return (
        f"With x = {'p × C' if definition.by_pressure else 'C'}, F is log-linear between neighbouring "
        f"points (x₁, F₁) and (x₂, F₂) of these: {points}. It is 0 above the first, and keeps its value "
        "below the last."
    )


@lru_cache(maxsize=64)
def defined(definition: Definition) -> OwnStandard:
    return OwnStandard(
        title=definition.title,
        citation=definition.citation,
        curve=Curve(0, 0, definition.by_pressure, _BETWEEN_POINTS),
        bounds=_bounds(definition),
        controls=partial(_controls, definition),
        class_limits=definition.class_limits,
        oxygen_limits=definition.oxygen_limits,
        exception_above=definition.exception_above,
        classes=definition.classes,
        sign=definition.sign,
        definition=definition,
    )


def standard_of(inputs: Inputs) -> Standard:
    return defined(inputs.definition) if inputs.definition else STANDARDS[inputs.standard]
