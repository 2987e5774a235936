"""The branches of an event tree, fork by fork, as a reader follows them."""

from collections.abc import Iterator, Sequence
from itertools import compress, product
from math import prod
from typing import Literal, NamedTuple

import numpy as np

from assessments.calculation.safeguards.event_tree import NO_VALVE, VALVE_WORKS, EventTree, Trunk, power_q
from assessments.calculation.safeguards.fan_failures import FanSet, binomial, lone_q
from assessments.calculation.safeguards.responses import Responses
from odhweb.reading.wording import listed

Fork = Literal["barrier", "power", "detection", "common cause", "fan", "valve"]


class State(NamedTuple):
    """`working` of the `total` items of one safeguard work. A common cause counts the fans that it spares."""

    kind: Fork
    name: str
    working: int
    total: int
    probability: float
    struck: tuple[str, ...] = ()

    @classmethod
    def of_one(cls, kind: Fork, name: str, works: bool, q: float) -> "State":
        return cls(kind, name, int(works), 1, 1 - q if works else q)

    @property
    def failed(self) -> bool:
        return self.working < self.total

    @property
    def label(self) -> str:
        if self.kind == "common cause":
            if not self.struck:
                return f"{self.name}: no common failure"
            if self.working:
                return f"{self.name}: it stops only {listed(self.struck, 'and')}"
            return f"{self.name}: its fans all fail together"
        if self.total > 1:
            return f"{self.name}: {self.working} of {self.total} run"
        return f"{self.name} {'works' if self.working else 'fails'}"


class Branch(NamedTuple):
    """A safeguard that cannot matter in it, as a fan that waits for a lost alarm, has no state.

    Nor has the valve, whose probability is each event's own.
    """

    states: tuple[State, ...]
    trunk: Trunk
    valve: int = NO_VALVE

    @property
    def probability(self) -> float:
        return prod(state.probability for state in self.states)

    def lost(self, kind: Fork) -> bool:
        return any(state.kind == kind and state.failed for state in self.states)


def branches_of(tree: EventTree) -> list[Branch]:
    """Power, detection, fans and valve; at each fork, “works” comes first."""
    branches = []
    for trunk in tree.trunks:
        first: list[State] = []
        if trunk.power is not None:
            first.append(State.of_one("power", "Power", trunk.power, power_q(tree.power)))
        if trunk.detection is not None:
            first.append(State.of_one("detection", "Detection", trunk.detection, tree.detection_q or 0))
        for parts in product(*map(_fan_states, tree.fan_sets(trunk))):
            states = (*first, *(state for part in parts for state in part))
            branches += [Branch(states, trunk, valve) for valve in tree.valve_states(trunk)]
    return branches


def branch_count(tree: EventTree) -> int:
    """As `len(branches_of(tree))`, without building them."""

    def of(fans: FanSet) -> int:
        sizes = [len(counts) for counts in fans.counts()]
        return sum(prod(compress(sizes, np.logical_not(struck))) for _, struck in fans.strikes())

    return sum(prod(map(of, tree.fan_sets(trunk))) * len(tree.valve_states(trunk)) for trunk in tree.trunks)


def _fan_states(fans: FanSet) -> Iterator[tuple[State, ...]]:
    alone = []
    for fan, common, counts in zip(fans.fans, fans.common_qs, fans.counts(), strict=True):
        q = lone_q(np.array([fan.unavailability.q]), np.array([common]))
        chances = binomial(np.array(counts), fan.count, q)[:, 0].tolist()
        alone.append(
            [State("fan", fan.name, up, fan.count, p) for up, p in zip(counts, chances, strict=True)]
        )
    for chance, is_struck in fans.strikes():
        struck = tuple(fan.name for fan in compress(fans.fans, is_struck))
        cause = State("common cause", fans.name, len(alone) - len(struck), len(alone), chance, struck)
        for states in product(*(own for own, lost in zip(alone, is_struck, strict=True) if not lost)):
            yield (cause, *states) if any(fans.common_qs) else states


def responses_of(tree: EventTree, branches: Sequence[Branch]) -> Responses:
    running = [
        {state.name: state.working for state in each.states if state.kind == "fan"} for each in branches
    ]
    return Responses.of(
        tree.fans,
        tree.valve,
        np.array([each.trunk.unpowered_minutes for each in branches]),
        np.array([bool(each.trunk.detection) for each in branches]),
        np.array([each.valve == VALVE_WORKS for each in branches]),
        np.array([[units.get(fan.name, 0) for fan in tree.fans] for units in running], np.intp),
    )
