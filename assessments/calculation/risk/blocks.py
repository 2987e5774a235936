"""Sorts a mode's ways into blocks that share an event tree, and are solved together."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import Indices
from assessments.calculation.inputs import Inputs, Mode
from assessments.calculation.oxygen.integration import Releases
from assessments.calculation.risk.events import VALVES, Events
from assessments.calculation.risk.spills import Spill, side_by_side, single_spills, stepped_spill
from assessments.calculation.risk.ways import Ways, releases_in
from assessments.calculation.safeguards.event_tree import EventTree
from assessments.calculation.safeguards.responses import Trigger


class Reach(NamedTuple):
    """Which safeguards reach a way, or the background that it starts from."""

    fans: bool = False
    detection: bool = False
    valve: Trigger | None = None

    def tree(self, inputs: Inputs, mode: Mode) -> EventTree:
        detection_q = inputs.detection.unavailability.q if inputs.detection and self.detection else None
        valve = None if self.valve == "alarm" and detection_q is None else self.valve
        return EventTree(inputs.power, detection_q, mode.fans * self.fans, valve, inputs.common_causes)


@dataclass(frozen=True, slots=True)
class Block:
    """`lasts` says whether a safeguard has time to change its worst air. If not, it only speeds recovery."""

    ways: Indices
    reach: Reach
    lasts: bool

    def tree(self, inputs: Inputs, mode: Mode) -> EventTree:
        return (self.reach if self.lasts else Reach()).tree(inputs, mode)


def has_background(inputs: Inputs, events: Events) -> bool:
    return inputs.planned_background and bool(events.in_planned_flows.any())


def blocks_of(inputs: Inputs, events: Events, ways: Ways) -> list[Block]:
    """Each way of planned flows is a block of its own."""
    volumes, event, planned = [each.volume for each in ways.mixings], ways.event, ways.of_planned_flows
    # The fans and the alarm of the whole area decide the background, in every volume.
    on_background = has_background(inputs, events) & events.has_leak[event]
    on_background &= ~planned | (ways.by_way([each.kind == "zone" for each in volumes]) > 0)
    detected = ways.by_way([each.has_detection for each in volumes]) > 0
    valve = events.valve[event] * events.flows[event]
    columns = (
        (ways.by_way([each.fan_share for each in volumes]) > 0) | on_background,
        detected | on_background,
        valve * (detected | (valve != VALVES.index("alarm"))),
        events.flows[event] | (events.series_length[event] > 1) | planned | on_background,
        np.where(planned, np.cumsum(planned), 0),
    )
    sizes = (2, 2, len(VALVES), 2, planned.sum() + 1)
    kind, blocks = np.ravel_multi_index(columns, sizes), []
    for each in np.unique(kind).tolist():
        fans, detection, trigger, lasts, _ = np.unravel_index(each, sizes)
        reach = Reach(bool(fans), bool(detection), VALVES[trigger])
        blocks.append(Block((kind == each).nonzero()[0], reach, bool(lasts)))
    return blocks


def own_releases(events: Events, ways: Ways, which: Indices) -> Iterator[tuple[Indices, Releases]]:
    """Not for planned flows. In runs with about as many steps, each after its positions in `which`."""
    event, per_scf = ways.event[which], ways.per_scf[which]
    is_stepped = events.blowdown[event] | (events.series_length[event] > 1)
    runs: list[tuple[Indices, Spill]] = []
    if (single := (~is_stepped).nonzero()[0]).size:
        runs.append((single, single_spills(events, event[single], per_scf[single])))
    by_size = defaultdict[int, dict[int, Spill]](dict)
    for column in is_stepped.nonzero()[0].tolist():
        spill = stepped_spill(events, event[column], per_scf[column])
        by_size[len(spill.spill).bit_length()][column] = spill
    runs += [(np.array(list(each)), side_by_side(list(each.values()))) for each in by_size.values()]
    volumes = [each.volume for each in ways.mixings]
    for columns, spill in runs:
        yield (
            columns,
            releases_in(volumes, ways.mixing[which[columns]], spill, events.valve_delay[event[columns]]),
        )
