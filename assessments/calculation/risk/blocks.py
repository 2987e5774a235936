"""Sorts a mode's events into blocks that share one event tree, and turns them into releases."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from assessments.calculation.constants import ATMOSPHERE_MMHG, Flags, Floats, Indices
from assessments.calculation.inputs import Area, Inputs, Mode
from assessments.calculation.oxygen.lowest import Air
from assessments.calculation.oxygen.time_stepping import Releases
from assessments.calculation.risk.events import VALVES, Events
from assessments.calculation.safeguards.event_tree import Leaf, Safeguards


def pressure_mmhg(area: Area) -> float:
    """From the elevation, which is geopotential, by the 1976 standard atmosphere."""
    if area.pressure_mmhg is not None:
        return area.pressure_mmhg
    if area.elevation_m is None:
        return ATMOSPHERE_MMHG
    return float(ATMOSPHERE_MMHG * (1 - 0.0065 * area.elevation_m / 288.15) ** 5.255876)


def ft3_per_scf(area: Area) -> float:
    return ATMOSPHERE_MMHG / pressure_mmhg(area) if area.expand_to_room_pressure else 1.0


def air_of(inputs: Inputs) -> Air:
    ambient, detection = inputs.area.ambient_oxygen, inputs.detection
    return Air(ambient, detection.threshold, detection.co2_threshold) if detection else Air(ambient)


def safeguards_of(inputs: Inputs, mode: Mode, ventilated: bool = True, valve: int = 0) -> Safeguards:
    """A zone with no share of the ventilation has neither fans nor detection."""
    detection_q = inputs.detection.unavailability.q if inputs.detection and ventilated else None
    fans = tuple(fan for fan in mode.fans if fan.count) if ventilated else ()
    trigger = VALVES[valve] if detection_q is not None or VALVES[valve] == "process" else None
    return Safeguards(inputs.natural_ventilation_cfm, inputs.power, detection_q, fans, trigger)


@dataclass(frozen=True)
class Block:
    """`members` are positions among the mode's events. Unless they flow, no safeguard changes their risk."""

    mode_events: Events
    members: Indices
    safeguards: Safeguards
    flows: bool
    ft3_per_scf: float

    @cached_property
    def events(self) -> Events:
        whole = len(self.members) == len(self.mode_events)
        return self.mode_events if whole else self.mode_events.take(self.members)

    @property
    def tree(self) -> Safeguards:
        return self.safeguards if self.flows else Safeguards(self.safeguards.natural_cfm)

    @cached_property
    def leaves(self) -> list[Leaf]:
        return self.tree.leaves()

    @property
    def releases(self) -> Releases:
        return self._laid_out[0]

    @property
    def release(self) -> Indices:
        """Each event's position in `releases`. The planned flows of a zone share one."""
        return self._laid_out[1]

    @cached_property
    def _laid_out(self) -> tuple[Releases, Indices]:
        events = self.events
        if not events.planned_flow.any():
            return _single_releases(events, self.ft3_per_scf), np.arange(len(events))
        alone = (~events.planned_flow).nonzero()[0]
        planned = events.planned_flow.nonzero()[0]
        singles = _single_releases(events.take(alone), self.ft3_per_scf)
        groups, group = _planned_releases(events.take(planned), self.ft3_per_scf)
        release = np.empty(len(events), np.intp)
        release[alone], release[planned] = np.arange(len(alone)), len(alone) + group
        return Releases.joined([singles, groups]), release

    @cached_property
    def planned_co2(self) -> tuple[Releases, Indices] | None:
        """The CO₂ of each zone's planned flows as a release of its own, and each flow's position there."""
        events = self.events
        if not events.co2_share[events.planned_flow].any():
            return None
        flows = events.take(events.planned_flow.nonzero()[0])
        co2_alone = replace(
            flows,
            scfm=flows.scfm * flows.co2_share,
            co2_share=np.ones(len(flows)),
            duration_minutes=flows.minutes,
            inventory_scf=np.full(len(flows), inf),
            amount_scf=np.full(len(flows), inf),
        )
        return _planned_releases(co2_alone, self.ft3_per_scf)

    def weights(self, leaves: slice = slice(None), events: slice = slice(None)) -> Floats:
        """The probability of each leaf for each event, with that of the event's own valve."""
        chosen, q = self.leaves[leaves], self.events.valve_q[events]
        probability = np.array([[leaf.probability] for leaf in chosen])
        if self.tree.valve is None:
            return np.broadcast_to(probability, (len(chosen), len(q)))
        valve = np.stack([q, 1 - q, np.ones(len(q))])
        weights: Floats = probability * valve[[_valve_row(leaf) for leaf in chosen]]
        return weights

    def possible(self) -> Flags:
        """Leaves by events. A valve with q = 0 has no branch in which it fails."""
        q = self.events.valve_q
        return np.stack([q > 0, q < 1, np.ones(len(q), bool)])[[_valve_row(leaf) for leaf in self.leaves]]


def _valve_row(leaf: Leaf) -> int:
    return 2 if leaf.valve_works is None else int(leaf.valve_works)


def blocks_of(inputs: Inputs, mode: Mode, events: Events) -> list[Block]:
    flows = events.flows
    label = (events.valve * flows * 2 + (events.ventilation_share > 0)) * 2 + flows
    blocks = []
    for each in np.bincount(label).nonzero()[0].tolist():
        safeguards = safeguards_of(inputs, mode, ventilated=bool(each & 2), valve=each >> 2)
        members = (label == each).nonzero()[0]
        blocks.append(Block(events, members, safeguards, bool(each & 1), ft3_per_scf(inputs.area)))
    return blocks


def _single_releases(events: Events, expansion: float) -> Releases:
    count, flows = len(events), events.flows
    spill, minutes = np.zeros((count, 2)), np.full((count, 2), inf)
    spill[:, 0] = np.where(flows, events.scfm, 0) * expansion / events.volume_ft3
    minutes[:, 0] = np.where(flows, events.minutes, 0)
    return Releases(
        first_step=2 * np.arange(count),
        initial_deficit=np.minimum(events.at_once_scf * expansion / events.volume_ft3, 1),
        share_per_ft3=events.ventilation_share / events.volume_ft3,
        valve_delay=events.valve_delay,
        co2_share=events.co2_share,
        spill=spill.ravel(),
        minutes=minutes.ravel(),
        over=np.arange(2 * count) % 2 == 1,
    )


def _planned_releases(events: Events, expansion: float) -> tuple[Releases, Indices]:
    """One release for each zone, which steps down as each of its flows ends."""
    _, example, group = np.unique(events.zone, return_index=True, return_inverse=True)
    ending = [defaultdict[float, Floats](lambda: np.zeros(2)) for _ in example]
    spills = events.scfm * expansion / events.volume_ft3
    with_co2 = np.column_stack([spills, spills * events.co2_share])
    for member, end, spill in zip(group.tolist(), events.minutes.tolist(), with_co2, strict=True):
        ending[member][end if spill[0] else 0.0] += spill
    first_step, least_co2_share, steps = [], [], list[tuple[float, float, bool]]()
    for flows in ending:
        first_step.append(len(steps))
        ends = sorted(flows)
        flowing = np.cumsum([flows[end] for end in reversed(ends)], axis=0)[::-1].tolist()
        for (spill, _), start, end in zip(flowing, [0.0, *ends], ends, strict=False):
            steps.append((spill, end - start, False))
        steps.append((0.0, inf, True))
        least_co2_share.append(min((co2 / spill for spill, co2 in flowing if spill), default=0.0))
    step_spill, minutes, over = np.array(steps).T.copy()
    releases = Releases(
        first_step=np.array(first_step),
        initial_deficit=np.zeros(len(example)),
        share_per_ft3=(events.ventilation_share / events.volume_ft3)[example],
        valve_delay=np.full(len(example), inf),
        co2_share=np.array(least_co2_share),
        spill=step_spill,
        minutes=minutes,
        over=over > 0,
    )
    return releases, group
