"""The air in each way and branch: where it starts, on the planned background, and the worst that it gets."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import Inputs
from assessments.calculation.oxygen.integration import Releases
from assessments.calculation.oxygen.lowest import Air, alarm_deficit, highest_deficit, times
from assessments.calculation.risk.blocks import has_background, own_releases
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.volumes import Volume, reaches_undiluted
from assessments.calculation.risk.ways import Ways, planned_releases
from assessments.calculation.safeguards.responses import Responses

# A background is never quite empty, so that a deficit can be a share of it.
_LEAST_OXYGEN = 1e-12
_NO_ROW = -1


@dataclass(frozen=True)
class AirIn:
    """Solves a mode's ways under some responses. The ways that are asked for together are of one block."""

    inputs: Inputs
    events: Events
    ways: Ways
    responses: Responses
    _backgrounds: dict[tuple[str, int, int], Air] = field(default_factory=dict, init=False)

    @property
    def ambient(self) -> Air:
        return Air(np.full((1, 1), self.inputs.area.ambient_oxygen), np.zeros((1, 1)))

    def worst(self, which: Indices) -> Air:
        """By response by way. A row with no leak leaves the air as it is."""
        if self.ways.of_planned_flows[which[0]]:
            return self._planned(self.ways.volume_of(which[0]), self.events.in_planned_flows)
        oxygen, co2 = np.empty((2, len(self.responses), len(which)))
        for columns, releases in own_releases(self.events, self.ways, which):
            oxygen[:, columns], co2[:, columns] = self._from_either(releases, self.start(which[columns]))
        return Air(oxygen, co2)

    def times(self, which: Indices) -> Floats:
        """Minutes to 18 % and to recovery, by response by way, from the start that gives the least oxygen."""
        found = np.empty((2, len(self.responses), len(which)))
        for columns, releases in self.releases(which):
            starts = self.starts(self.start(which[columns]))
            each = [times(releases, self.responses, self.alarm(releases, s), s.oxygen) for s in starts]
            lowest = [self._from(releases, start).oxygen for start in starts] if starts[1:] else [0]
            found[:, :, columns] = np.choose(np.argmin(lowest, axis=0), each)
        return found

    def releases(self, which: Indices) -> Iterator[tuple[Indices, Releases]]:
        if not self.ways.of_planned_flows[which[0]]:
            return own_releases(self.events, self.ways, which)
        return iter([(np.zeros(1, np.intp), self.planned_releases(self.ways.volume_of(which[0]))[0])])

    def planned_releases(
        self, volume: Volume, flows: Flags | None = None
    ) -> tuple[Releases, Releases | None]:
        flows = self.events.in_planned_flows if flows is None else flows
        return planned_releases(self.inputs, self.events, flows & volume.holds(self.events), volume)

    def alarm(self, releases: Releases, start: Air) -> Floats:
        return alarm_deficit(releases, self.inputs.detection, start)

    def start(self, which: Indices) -> Air | None:
        """The planned background of these ways, if they have one."""
        ways, events = self.ways, self.events
        if not has_background(self.inputs, events):
            return None
        if ways.of_planned_flows[which[0]]:
            return self._start_of_planned(ways.volume_of(which[0]), events.in_planned_flows)
        # A row that is one of the planned flows is not its own background.
        own = np.where(events.in_planned_flows[ways.event[which]], ways.event[which], _NO_ROW)
        kinds, kind = np.unique(np.stack([ways.mixing[which], own]), axis=1, return_inverse=True)
        starts = [self._background(ways.mixings[mixing].volume, row) for mixing, row in kinds.T.tolist()]
        shape = (len(self.responses), 1)
        oxygen, co2 = (
            np.hstack([np.broadcast_to(a, shape) for a in each]) for each in zip(*starts, strict=True)
        )
        return Air(np.maximum(oxygen, _LEAST_OXYGEN)[:, kind], co2[:, kind])

    def _background(self, volume: Volume, left_out: int) -> Air:
        """The worse of what the planned flows give in the area and here. A layer starts as its whole."""
        if (key := (volume.kind, volume.index, left_out)) not in self._backgrounds:
            flows = self.events.in_planned_flows & (np.arange(len(self.events)) != left_out)
            whole = (m.volume for m in self.ways.mixings if (m.volume.kind, m.volume.index) == key[:2])
            air = self._planned(next(whole), flows)
            if volume.kind == "space":
                air = self._capped(air, volume, flows, left_out)
            if volume.kind != "area":
                air = air.worse_of(self._background(self.ways.mixings[0].volume, left_out))
            self._backgrounds[key] = air
        return self._backgrounds[key]

    def _capped(self, air: Air, volume: Volume, flows: Flags, left_out: int) -> Air:
        if reaches_undiluted(self.inputs.spaces[volume.index], volume.index, self.events)[flows].any():
            return air
        wholes = (each.volume for each in self.ways.mixings if each.volume.kind in ("area", "stretch"))
        return air.better_of(reduce(Air.worse_of, (self._background(each, left_out) for each in wholes)))

    def _start_of_planned(self, volume: Volume, flows: Flags) -> Air | None:
        """A zone's planned flows start from what the others give in the area."""
        others = flows & ~volume.holds(self.events)
        if not (self.inputs.planned_background and others.any()):
            return None
        air = self._planned(self.ways.mixings[0].volume, others)
        return Air(np.maximum(air.oxygen, _LEAST_OXYGEN), air.co2)

    def _planned(self, volume: Volume, flows: Flags) -> Air:
        if not (flows & volume.holds(self.events)).any():
            return self.ambient
        (whole, co2_alone), start = (
            self.planned_releases(volume, flows),
            self._start_of_planned(volume, flows),
        )
        air = self._from_either(whole, start)
        return Air(air.oxygen, self._from_either(co2_alone, start).co2) if co2_alone else air

    def starts(self, background: Air | None) -> list[Air]:
        """A background can trip the alarm early, so a branch with an alarm is solved without it too."""
        if background is None:
            return [self.ambient]
        return [background, self.ambient] if self.responses.detects.any() else [background]

    def _from_either(self, releases: Releases, background: Air | None) -> Air:
        return reduce(Air.worse_of, (self._from(releases, start) for start in self.starts(background)))

    def _from(self, releases: Releases, start: Air) -> Air:
        deficit = highest_deficit(releases, self.responses, self.alarm(releases, start))
        return Air(start.oxygen * (1 - deficit), np.minimum(start.co2 + releases.co2_share * deficit, 1))
