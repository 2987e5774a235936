"""One event's branches, with labels that a reader can follow."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan, nan
from typing import Any

import numpy as np

from assessments.calculation.risk.fatality_rate import Outcomes, Risk
from assessments.calculation.safeguards.event_tree import Leaf, State


@dataclass(frozen=True, slots=True)
class Branch:
    """`share` is of the event's φ. `min_oxygen` is None for a row with no leak, `max_co2` with no CO₂."""

    states: tuple[State, ...]
    probability: float
    min_oxygen: float | None
    fatality_factor: float
    phi: float
    share: float
    max_co2: float | None = None

    @property
    def working(self) -> list[str]:
        return [state.label for state in self.states if not state.failed]

    @property
    def failed(self) -> list[str]:
        return [state.label for state in self.states if state.failed]

    @property
    def label(self) -> str:
        if not self.states:
            return "No safeguard acts"
        return "; ".join(self.failed) or "Everything works"

    def to_json(self) -> dict[str, Any]:
        return {
            "label": self.label,
            "working": self.working,
            "failed": self.failed,
            "probability": self.probability,
            "min_oxygen": self.min_oxygen,
            "fatality_factor": self.fatality_factor,
            "phi": self.phi,
            "share": self.share,
        } | ({} if self.max_co2 is None else {"max_co2": self.max_co2})


def locate(risk: Risk, position: int) -> tuple[Outcomes, int]:
    """The solved block that holds an event, and its column there."""
    for outcomes in risk.outcomes:
        members = outcomes.block.members
        column = int(np.searchsorted(members, position))
        if column < len(members) and members[column] == position:
            return outcomes, column
    raise LookupError(f"no event at {position}")


def possible_leaves(outcomes: Outcomes, column: int) -> Iterator[tuple[int, Leaf]]:
    """An event's own leaves, with its valve among their states, each with its line in the outcomes."""
    q = float(outcomes.block.events.valve_q[column])
    for line, leaf in enumerate(outcomes.block.leaves):
        if leaf.valve_works is None:
            yield line, leaf
        elif chance := 1 - q if leaf.valve_works else q:
            valve = State("valve", "Isolation valve", int(leaf.valve_works), 1, chance)
            yield line, leaf._replace(states=(*leaf.states, valve), probability=leaf.probability * chance)


def branches_of(risk: Risk, position: int) -> list[Branch]:
    """In the order of the tree: power, detection, fans, valve, and at each fork "works" first."""
    outcomes, column = locate(risk, position)
    oxygen, factor = outcomes.oxygen[:, column].tolist(), outcomes.factor[:, column].tolist()
    co2 = [nan] * len(oxygen) if outcomes.co2 is None else outcomes.co2[:, column].tolist()
    rate, mean_factor = float(risk.events.rate_per_hour[position]), float(risk.mean_factor[position])
    return [
        Branch(
            states=leaf.states,
            probability=leaf.probability,
            min_oxygen=None if isnan(oxygen[line]) else oxygen[line],
            fatality_factor=factor[line],
            phi=rate * leaf.probability * factor[line],
            share=leaf.probability * factor[line] / (mean_factor or 1),
            max_co2=None if isnan(co2[line]) else co2[line],
        )
        for line, leaf in possible_leaves(outcomes, column)
    ]
