"""The ways in which one event is solved at the worst place, each of which can be followed through time.

Each figure is the worst of these, so two figures of one event may come from different ways.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import nan

import numpy as np

from assessments.calculation.atmosphere import ft3_per_scf
from assessments.calculation.constants import M_PER_FT
from assessments.calculation.explanation.time_history import TimeHistory, time_history
from assessments.calculation.explanation.working.steps import Sheet
from assessments.calculation.inputs import Inputs, Place
from assessments.calculation.oxygen.integration import Releases
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.air import AirIn
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.exposure import mixings_at
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES
from assessments.calculation.risk.volumes import THINNEST, Layer, Volume
from assessments.calculation.risk.ways import Mixing
from assessments.calculation.safeguards.event_tree import EventTree
from assessments.calculation.safeguards.responses import Responses


@dataclass(frozen=True, eq=False)
class Way:
    mode: ModeResult
    mixing: Mixing
    index: int
    place: Place | None

    @property
    def volume(self) -> Volume:
        return self.mixing.volume

    @property
    def ft3_per_scf(self) -> float:
        return ft3_per_scf(self.mode.inputs.area)

    @cached_property
    def events(self) -> Events:
        """The event alone, or the planned flows, with each row that repeats as its mean flow."""
        if not self.mixing.as_planned_flows:
            return self.mode.risk.events.take(self.mode.risk.ways.event[[self.index]])
        own = self.mode.risk.events.take(self.mixing.events)
        return replace(
            own,
            scfm=own.planned_scfm,
            at_once_fraction=np.full(len(own), nan),
            blowdown=own.blowdown & own.planned_flow,
            repeats=0 * own.repeats,
        )

    @property
    def name(self) -> str:
        whole = {"area": "the whole area", "zone": "the zone"}.get(self.volume.kind, "the stretch")
        if (layer := self.volume.layer) and self.place:
            return f"the layer {layer.side} “{self.place.name}”" + " in the stretch" * (
                self.volume.kind != "area"
            )
        return whole

    @property
    def safeguards(self) -> EventTree:
        """All that reach it, also where they only speed the recovery."""
        return self.mode.risk.locate(self.index)[0].block.reach.tree(self.mode.inputs, self.mode.risk.mode)

    def oxygen(self, line: int) -> float:
        return float(self.mode.risk.by_way.oxygen[line, self.index])

    def factor(self, line: int) -> float:
        return float(self.mode.risk.by_way.factor[line, self.index])

    def response(self, line: int) -> Responses:
        return self.safeguards.with_all_or_nothing.take([line])

    def history(self, response: Responses) -> TimeHistory:
        """From the start that gives the least oxygen."""
        return min(self._histories(self._air(response)), key=lambda each: each.lowest_oxygen)

    def co2_history(self, response: Responses) -> TimeHistory:
        """From the start that gives the most CO₂. That of planned flows is a release of its own."""
        air = self._air(response)
        alone = air.planned_releases(self.volume)[1] if self.mixing.as_planned_flows else None
        return max(self._histories(air, alone), key=lambda each: each.highest_co2)

    def _air(self, response: Responses) -> AirIn:
        return AirIn(self.mode.inputs, self.mode.risk.events, self.mode.risk.ways, response)

    def _histories(self, air: AirIn, release: Releases | None = None) -> list[TimeHistory]:
        release = release or next(air.releases(np.array([self.index])))[1]
        return [
            time_history(release, air.responses, start, air.alarm(release, start), self.volume.volume_ft3)
            for start in air.starts(air.start(np.array([self.index])))
        ]


def ways_of_event(mode: ModeResult, position: int, line: int) -> list[Way]:
    """At the worst place of that line. Perfect mixing comes first."""
    risk, place = mode.risk, mode.risk.worst_places[line]
    there = {id(each) for each in mixings_at(mode.inputs, risk.ways, place)}
    named = mode.inputs.places[place] if mode.inputs.places else None
    return [
        Way(mode, mixing, way, named) for mixing, way in risk.ways.of_event(position) if id(mixing) in there
    ]


def way_of_branches(mode: ModeResult, position: int) -> Way:
    """The one that gives the event its φ with ventilation."""
    chosen = mode.risk.exposure.way[BRANCHES, position]
    return next(way for way in ways_of_event(mode, position, ALL_WORKING) if way.index == chosen)


def with_least_oxygen(ways: list[Way], line: int) -> Way:
    return min(ways, key=lambda way: way.oxygen(line))


def volume_steps(sheet: Sheet, inputs: Inputs, way: Way) -> None:
    """It leaves the way's volume as V."""
    volume, layer, area = way.volume, way.volume.layer, inputs.area
    if volume.kind != "stretch" and not layer:
        name = "Volume of the zone" if volume.kind == "zone" else "Net volume"
        sheet.given(name, "V", volume.volume_ft3, "ft³", "Perfectly mixed." * bool(inputs.places))
        return
    sheet.given("Net volume", "Vn", area.net_volume_ft3, "ft³")
    parts = []
    if volume.kind == "stretch" and area.length_ft and area.mixing_length_ft:
        sheet.given("Length of the area", "La", area.length_ft * M_PER_FT, "m")
        sheet.given("Mixing length", "Lm", area.mixing_length_ft * M_PER_FT, "m", "It is an assumption.")
        fans = "all of the fans' flow" if area.through_flow else "as much of the fans' flow"
        note = f"The stretch gets this share of the natural flow, and {fans}."
        share = min(1.0, area.mixing_length_ft / area.length_ft)
        sheet.derive("Part of the area in the stretch", "fs", "min(1, {Lm} / {La})", share, note=note)
        parts.append("{fs}")
    if layer and way.place:
        _layer_steps(sheet, inputs, layer, way.place)
        parts.append("{fl}")
    name, formula = f"Volume of that {'layer' if layer else 'stretch'}", " × ".join([*parts, "{Vn}"])
    sheet.derive(name, "V", formula, volume.volume_ft3, "ft³", "" if layer else _detection(inputs, volume))
    if layer:
        sheet.given(
            "Its share of the ventilation", "ul", layer.ventilation_share, note=_detection(inputs, volume)
        )


def _layer_steps(sheet: Sheet, inputs: Inputs, layer: Layer, place: Place) -> None:
    sheet.given("Height of the area", "Ha", inputs.area.height_m, "m")
    sheet.given(f"Height of “{place.name}”", "z", place.height_m, "m")
    beyond = "1 − {z} / {Ha}" if layer.side == "above" else "{z} / {Ha}"
    name, note = (
        f"Part of the area in the layer {layer.side} “{place.name}”",
        "The layer holds all of the gas.",
    )
    sheet.derive(name, "fl", f"max({THINNEST}, {beyond})", layer.fraction, note=note)


def _detection(inputs: Inputs, volume: Volume) -> str:
    if inputs.detection is None:
        return ""
    if volume.has_detection:
        return "A sensor lies in it."
    why = "With no sensor in it" if volume.fan_share else "With no share"
    return f"{why}, it has no detection, and nothing that waits for the alarm acts."
