"""Sorts a mode's events into blocks that share one event tree, and turns them into releases."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from assessments.calculation.constants import ATMOSPHERE_MMHG, Flags, Floats, Indices
from assessments.calculation.inputs import Area, Inputs, Mode
from assessments.calculation.oxygen.lowest import Alarm
from assessments.calculation.oxygen.time_stepping import Releases
from assessments.calculation.risk.events import VALVES, Events
from assessments.calculation.risk.spill_steps import releases_of, stepped_releases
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


def alarm_of(inputs: Inputs) -> Alarm:
    return Alarm(inputs.detection.threshold, inputs.detection.co2_threshold) if inputs.detection else Alarm()


def safeguards_of(
    inputs: Inputs, mode: Mode, ventilated: bool = True, detected: bool = True, valve: int = 0
) -> Safeguards:
    """For a space that has a share of the ventilation, or none, and that a sensor sees, or not."""
    detection_q = inputs.detection.unavailability.q if inputs.detection and detected else None
    fans = tuple(fan for fan in mode.fans if fan.count) if ventilated else ()
    trigger = VALVES[valve] if detection_q is not None or VALVES[valve] == "process" else None
    return Safeguards(
        inputs.natural_ventilation_cfm, inputs.power, detection_q, fans, trigger, inputs.common_causes
    )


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
    def leaves(self) -> tuple[Leaf, ...]:
        return _leaves(self.tree)

    @property
    def releases(self) -> Releases:
        return self._laid_out[0]

    @property
    def release(self) -> Indices:
        """Each event's position in `releases`. The planned flows of a zone share one."""
        return self._laid_out[1]

    @cached_property
    def _laid_out(self) -> tuple[Releases, Indices]:
        return releases_of(self.events, self.ft3_per_scf)

    @cached_property
    def planned_co2(self) -> tuple[Releases, Indices] | None:
        """The CO₂ of each zone's planned flows as a release of its own, and each flow's position there."""
        events = self.events
        if not events.co2_share[events.planned_flow].any():
            return None
        flows = events.take(events.planned_flow.nonzero()[0])
        return stepped_releases(flows, self.ft3_per_scf, co2_alone=True)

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


@lru_cache(maxsize=8)
def _leaves(tree: Safeguards) -> tuple[Leaf, ...]:
    """Modes, layers and findings mostly ask for the same few trees."""
    return tuple(tree.leaves())


def _valve_row(leaf: Leaf) -> int:
    return 2 if leaf.valve_works is None else int(leaf.valve_works)


def blocks_of(inputs: Inputs, mode: Mode, events: Events) -> list[Block]:
    flows = events.flows
    label = ((events.valve * flows * 2 + events.detected) * 2 + (events.ventilation_share > 0)) * 2 + flows
    blocks = []
    for each in np.bincount(label).nonzero()[0].tolist():
        safeguards = safeguards_of(
            inputs, mode, ventilated=bool(each & 2), detected=bool(each & 4), valve=each >> 3
        )
        members = (label == each).nonzero()[0]
        blocks.append(Block(events, members, safeguards, bool(each & 1), ft3_per_scf(inputs.area)))
    return blocks
