"""The ways in which a mode's events are solved. A way is one release, mixed through one volume."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessments.calculation.atmosphere import ft3_per_scf
from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import Inputs
from assessments.calculation.limits import SMALLEST
from assessments.calculation.oxygen.integration import Releases
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.spills import Spill, planned_spills, side_by_side
from assessments.calculation.risk.volumes import Volume, volumes_of


@dataclass(frozen=True, slots=True)
class Mixing:
    """Events in one volume, each with its way there. As planned flows, they all have the same one."""

    volume: Volume
    events: Indices
    ways: Indices
    as_planned_flows: bool

    def rates(self, events: Events) -> Floats:
        return (events.planned_rate if self.as_planned_flows else events.rate_per_hour)[self.events]


@dataclass(frozen=True)
class Ways:
    """Its arrays are by way."""

    mixings: tuple[Mixing, ...]
    mixing: Indices
    event: Indices  # for planned flows, the first of them
    per_scf: Floats  # the share of its volume that an scf of that event fills

    def __len__(self) -> int:
        return len(self.mixing)

    def volume_of(self, way: int) -> Volume:
        return self.mixings[int(self.mixing[way])].volume

    def by_way(self, values: Sequence[float]) -> Floats:
        """From values by mixing."""
        return np.array(values, float)[self.mixing]

    @cached_property
    def of_planned_flows(self) -> Flags:
        return self.by_way([each.as_planned_flows for each in self.mixings]) > 0

    def in_the_area(self) -> Iterator[Mixing]:
        return (each for each in self.mixings if each.volume.kind != "space")

    def of_event(self, position: int) -> Iterator[tuple[Mixing, int]]:
        for each in self.mixings:
            at = int(np.searchsorted(each.events, position))
            if at < len(each.events) and each.events[at] == position:
                yield each, int(each.ways[at])


def ways_of(inputs: Inputs, events: Events) -> Ways:
    mixings: list[Mixing] = []
    parts, count = [(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))], 0
    for volume in volumes_of(inputs):
        holds, per_scf = volume.holds(events), _per_scf(inputs, volume, events)
        for as_planned_flows, among in ((False, events.alone), (True, events.in_planned_flows)):
            if (members := (holds & among).nonzero()[0]).size:
                first = members[:1] if as_planned_flows else members
                ways = np.broadcast_to(count + np.arange(len(first)), members.shape)
                parts.append((np.full(len(first), len(mixings)), first, per_scf[first]))
                mixings.append(Mixing(volume, members, ways, as_planned_flows))
                count += len(first)
    return Ways(tuple(mixings), *map(np.concatenate, zip(*parts, strict=True)))


def _per_scf(inputs: Inputs, volume: Volume, events: Events) -> Floats:
    """The work is counted before a document with no volume is refused."""
    return volume.gas_shares(events) * ft3_per_scf(inputs.area) / max(volume.volume_ft3, SMALLEST)


def releases_in(volumes: Sequence[Volume], which: Indices, spill: Spill, valve_delay: Floats) -> Releases:
    """`which` has the position among the volumes of each column of `spill`."""
    table = [(v.natural_cfm / v.volume_ft3, v.fan_share / v.volume_ft3, v.has_detection) for v in volumes]
    natural, fan_share, has_detection = np.array(table, float).T[:, which]
    return Releases(*spill[:3], natural, fan_share, valve_delay, has_detection, spill.co2_share)


def planned_releases(
    inputs: Inputs, events: Events, members: Flags, volume: Volume
) -> tuple[Releases, Releases | None]:
    """These planned flows as one release into the volume, and their CO₂ as a release of its own."""

    def release(spill: Spill) -> Releases:
        return releases_in([volume], np.zeros(1, np.intp), side_by_side([spill]), np.full(1, np.inf))

    whole, co2 = planned_spills(events, members, _per_scf(inputs, volume, events))
    return release(whole), release(co2) if co2 else None
