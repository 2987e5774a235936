"""The class of a solved mode. It follows from φ, and from the air where the standard has oxygen limits."""

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, IDLE, IN_SERVICE, Exposure, Risk
from assessments.calculation.standards.definitions import FRESH_AIR, Air
from assessments.calculation.standards.own import standard_of


def class_of(inputs: Inputs, risk: Risk, line: int = ALL_WORKING) -> int:
    """The area's, with ventilation, or without it for the line IDLE."""
    phi = risk.phi_without_ventilation if line == IDLE else risk.phi
    return standard_of(inputs).odh_class(phi, air_of(inputs, risk.anywhere, line))


def space_classes(inputs: Inputs, risk: Risk, line: int = ALL_WORKING) -> list[int]:
    standard, of_phi = standard_of(inputs), IDLE if line == IDLE else BRANCHES
    return [standard.odh_class(risk.phi_in(each, of_phi), air_of(inputs, each, line)) for each in risk.spaces]


def air_of(inputs: Inputs, exposure: Exposure, line: int = ALL_WORKING) -> Air:
    """It is not looked for under a standard that has no use for it."""
    if not standard_of(inputs).oxygen_limits:
        return FRESH_AIR
    lowest = np.fmin.reduce(oxygen_by_event(exposure, line), axis=1, initial=inputs.area.ambient_oxygen)
    return Air(*lowest.tolist())


def oxygen_by_event(exposure: Exposure, line: int = ALL_WORKING) -> Floats:
    """The two levels of an `Air`, by event; NaN for a row with no leak."""
    return exposure.oxygen[[IDLE, IDLE] if line == IDLE else [IN_SERVICE, BRANCHES]]
