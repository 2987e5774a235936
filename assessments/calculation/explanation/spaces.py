"""The spaces in which an event is solved: its area or zone, and the layers at the worst place.

Each figure at a place is the worst of these, so two figures of one event may come from different spaces.
"""

from dataclasses import dataclass
from functools import cached_property
from math import inf, isnan

import numpy as np

from assessments.calculation.explanation.steps import Sheet
from assessments.calculation.explanation.stretches import block_of
from assessments.calculation.inputs import Inputs, Place
from assessments.calculation.oxygen.lowest import timings
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.blocks import Block, alarm_of
from assessments.calculation.risk.outcomes import ALL_WORKING, MIXED, Risk
from assessments.calculation.risk.places.layers import THINNEST, Layer
from assessments.calculation.safeguards.ventilation import Response


@dataclass(frozen=True, eq=False)
class Space:
    """`risk` is solved in this space alone, and has the event at `position`."""

    risk: Risk
    position: int
    index: int = MIXED
    layer: Layer | None = None
    place: Place | None = None

    @cached_property
    def block(self) -> Block:
        return block_of(self.risk, self.position)

    @property
    def name(self) -> str:
        if self.layer and self.place:
            return f"the layer {self.layer.side} “{self.place.name}”"
        return "the zone" if self.risk.events.zone[self.position] >= 0 else "the whole area"

    def response(self, line: int) -> Response:
        return self.block.safeguards.all_working if line == ALL_WORKING else self.block.safeguards.idle


def spaces_of(mode: ModeResult, position: int, line: int) -> list[Space]:
    """At the worst place of that line. Perfect mixing comes first."""
    strata = mode.risk.strata
    if strata is None:
        return [Space(mode.risk, position)]
    place, spaces = mode.risk.worst_places[line], [Space(strata.mixed, position)]
    for index in strata.of_places[place]:
        solved = strata.layers[index]
        if position in solved.members:
            inside = int(np.searchsorted(solved.members, position))
            spaces.append(Space(solved.risk, inside, index, solved.layer, mode.inputs.places[place]))
    return spaces


def space_of_branches(mode: ModeResult, position: int) -> Space:
    """The one that gives the event its φ with ventilation."""
    risk = mode.risk
    chosen = (
        risk.places[risk.worst_places[ALL_WORKING]].layer[ALL_WORKING, position] if risk.places else MIXED
    )
    return next(space for space in spaces_of(mode, position, ALL_WORKING) if space.index == chosen)


def with_least_oxygen(spaces: list[Space], line: int) -> Space:
    """It also has the most CO₂, and the largest F."""
    return min(spaces, key=lambda space: float(space.risk.oxygen[line, space.position]))


def soonest_and_slowest(inputs: Inputs, spaces: list[Space], line: int) -> tuple[Space, Space]:
    """The first to fall to 18 %, and the last to recover. A tie goes to the one with the least oxygen."""
    if not spaces[1:]:
        return spaces[0], spaces[0]
    spaces = [with_least_oxygen(spaces, line), *spaces]
    timed = timings([(space.block.releases, [space.response(line)]) for space in spaces], alarm_of(inputs))
    to_18, recovery = (
        [inf if isnan(t := float(each[kind, 0, 0])) else t for each in timed] for kind in (0, 1)
    )
    return spaces[to_18.index(min(to_18))], spaces[recovery.index(max(recovery))]


def volume_steps(sheet: Sheet, inputs: Inputs, space: Space) -> None:
    """It leaves the space's volume as V."""
    layer, place, events = space.layer, space.place, space.block.events
    if layer is None or place is None:
        name = "Volume of the zone" if events.zone[0] >= 0 else "Net volume"
        sheet.given(name, "V", events.volume_ft3[0], "ft³", "Perfectly mixed." * bool(inputs.places))
        return
    sheet.given("Net volume", "Vn", inputs.area.net_volume_ft3, "ft³")
    sheet.given("Height of the area", "Ha", inputs.area.height_m, "m")
    sheet.given(f"Height of “{place.name}”", "z", place.height_m, "m")
    beyond = "1 − {z} / {Ha}" if layer.side == "above" else "{z} / {Ha}"
    note = "The layer holds all of the gas."
    sheet.derive(
        f"Part of the area in {space.name}", "fl", f"max({THINNEST}, {beyond})", layer.fraction, note=note
    )
    sheet.derive("Volume of that layer", "V", "{fl} × {Vn}", events.volume_ft3[0], "ft³")
    sheet.given("Its share of the ventilation", "ul", layer.ventilation_share, note=_detection(inputs, layer))


def _detection(inputs: Inputs, layer: Layer) -> str:
    if inputs.detection is None:
        return ""
    if layer.has_detection:
        return "A sensor lies in it."
    why = "With no share" if layer.has_sensor else "With no sensor in it"
    return f"{why}, it has no detection, and nothing that waits for the alarm acts."
