"""The class of a solved mode. It follows from φ, and from the air where the standard has oxygen limits."""

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE, Risk
from assessments.calculation.standards.definitions import FRESH_AIR, Air
from assessments.calculation.standards.own import standard_of


def class_of(inputs: Inputs, risk: Risk, line: int = ALL_WORKING) -> int:
    """With ventilation, or without it for the line IDLE. Every class of a `Risk` comes from here."""
    phi = risk.phi_without_ventilation if line == IDLE else risk.phi
    return standard_of(inputs).odh_class(phi, air_of(inputs, risk, line))


def air_of(inputs: Inputs, risk: Risk, line: int = ALL_WORKING) -> Air:
    """It is not looked for under a standard that has no use for it."""
    if not standard_of(inputs).oxygen_limits:
        return FRESH_AIR
    lowest = np.fmin.reduce(oxygen_by_event(risk, line), axis=1, initial=inputs.area.ambient_oxygen)
    return Air(*lowest.tolist())


def oxygen_by_event(risk: Risk, line: int = ALL_WORKING) -> Floats:
    """The two levels of an `Air`, by event; NaN for a row with no leak."""
    if (strata := risk.strata) is None:
        return _in_one_space(risk, line)
    levels = _in_one_space(strata.mixed, line)
    for index in range(len(strata.layers)) if risk.place is None else strata.of_places[risk.place]:
        layer = strata.layers[index]
        levels[:, layer.members] = np.minimum(levels[:, layer.members], _in_one_space(layer.risk, line))
    return levels


def _in_one_space(risk: Risk, line: int) -> Floats:
    if line == IDLE:
        return np.stack([risk.oxygen[IDLE]] * 2)
    working = risk.oxygen[ALL_WORKING].copy()
    # A safeguard that is lost for certain, as in an outage, is not among those that work.
    for each in risk.outcomes:
        members = each.block.members
        least_failed = (each.block.weights() > 0).argmax(axis=0)
        working[members] = np.minimum(working[members], each.oxygen[least_failed, np.arange(len(members))])
    return np.stack([working, np.minimum(working, risk.lowest_in_any_branch)])
