"""φ of a mode: from perfect mixing, on top of the planned background, and at the worst of its places."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.inputs import Inputs, Mode
from assessments.calculation.risk import mixing
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE, Outcomes, Risk, SolvedLayer, Strata
from assessments.calculation.risk.places.exposure import at_worst_place
from assessments.calculation.risk.places.layers import layers_of

__all__ = [
    "ALL_WORKING",
    "IDLE",
    "Outcomes",
    "Risk",
    "changed",
    "phi_ceilings",
    "reweighed",
    "solve",
    "time_events",
]

_NO_OXYGEN = 1e-12


def solve(inputs: Inputs, modes: Sequence[tuple[Mode, Events]]) -> list[Risk]:
    """With a planned background, each set of events must hold all of its mode's planned flows."""
    if inputs.planned_background:
        modes = _on_their_background(inputs, modes)
    if not inputs.places:
        return mixing.solve(inputs, modes)
    pairs = layers_of(inputs)
    layers = list(dict.fromkeys(layer for pair in pairs for layer in pair))
    members = [[layer.members(events) for layer in layers] for _, events in modes]
    layered = [
        (mode, layer.holding(events.take(which)))
        for (mode, events), of_mode in zip(modes, members, strict=True)
        for layer, which in zip(layers, of_mode, strict=True)
    ]
    solved = mixing.solve(inputs, [*modes, *layered])
    in_layers = iter(solved[len(modes) :])
    of_places = tuple((layers.index(above), layers.index(below)) for above, below in pairs)
    risks = []
    for mixed, of_mode in zip(solved, members, strict=False):
        own = tuple(
            SolvedLayer(layer, which, next(in_layers)) for layer, which in zip(layers, of_mode, strict=True)
        )
        risks.append(at_worst_place(Strata(mixed, own, of_places)))
    return risks


def _on_their_background(inputs: Inputs, modes: Sequence[tuple[Mode, Events]]) -> list[tuple[Mode, Events]]:
    flows = [(mode, events.take(events.planned_flow.nonzero()[0])) for mode, events in modes]
    started = []
    for (mode, events), planned in zip(modes, mixing.solve(inputs, flows), strict=True):
        # By zone, with the area last, where −1 finds it.
        oxygen, co2 = (
            np.full(len(inputs.zones) + 1, inputs.area.ambient_oxygen),
            np.zeros(len(inputs.zones) + 1),
        )
        oxygen[planned.events.zone] = np.maximum(planned.oxygen[ALL_WORKING], _NO_OXYGEN)
        co2[planned.events.zone] = np.nan_to_num(planned.co2[ALL_WORKING])
        ambient = np.where(events.planned_flow, inputs.area.ambient_oxygen, oxygen[events.zone])
        started.append(
            (
                mode,
                replace(events, ambient_oxygen=ambient, ambient_co2=co2[events.zone] * ~events.planned_flow),
            )
        )
    return started


def changed(risk: Risk, change: Callable[[Risk], Risk]) -> Risk:
    """The risk with a change made to the mixed area and to each layer, at what is then the worst place."""
    if risk.strata is None:
        return change(risk)
    layers = tuple(replace(each, risk=change(each.risk)) for each in risk.strata.layers)
    return at_worst_place(replace(risk.strata, mixed=change(risk.strata.mixed), layers=layers))


def reweighed(inputs: Inputs, risk: Risk, fixed_factors: bool = True) -> Risk:
    """The same air under the standard of `inputs`. Without its fixed F, a row with no leak is fatal."""
    return changed(risk, lambda each: mixing.reweighed(inputs, each, fixed_factors))


def phi_ceilings(inputs: Inputs, modes: Sequence[tuple[Mode, Events]], slack: Sequence[float]) -> list[float]:
    """A quick upper bound on the φ of each mode's events. There is none with places or a background."""
    if inputs.places or inputs.planned_background:
        return [inf] * len(modes)
    return mixing.phi_ceilings(inputs, modes, slack)


def time_events(inputs: Inputs, risks: Sequence[Risk]) -> list[Floats]:
    """For each mode: (minutes to 18 %, recovery minutes) by (ALL_WORKING, IDLE) by event; NaN for never.

    At a place, they are the soonest fall and the slowest recovery of the mixed area and the layers.
    """
    if not inputs.places:
        return mixing.time_events(inputs, risks)
    modes = []
    for risk in risks:
        assert risk.strata is not None
        layers = risk.strata.layers
        times, *in_layers = mixing.time_events(inputs, [risk.strata.mixed, *(each.risk for each in layers)])
        for line in (ALL_WORKING, IDLE):
            for index in risk.strata.of_places[risk.worst_places[line]]:
                (to_18, recovery), members = in_layers[index][:, line], layers[index].members
                times[0, line, members] = np.fmin(times[0, line, members], to_18)
                times[1, line, members] = np.maximum(times[1, line, members], recovery)
        modes.append(times)
    return modes
