"""One event's branches with their outcomes, as a reader follows them."""

from dataclasses import dataclass, field
from functools import cached_property
from math import isnan, prod
from typing import Any

from assessments.calculation.constants import Indices
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.outcomes import BRANCHES, IDLE, Outcomes, Risk
from assessments.calculation.safeguards.branches import Branch, State, branches_of, responses_of
from assessments.calculation.safeguards.event_tree import NO_VALVE, VALVE_WORKS
from assessments.calculation.safeguards.responses import Responses


@dataclass(frozen=True, slots=True)
class BranchOutcome:
    """`share` is of the event's φ. `min_oxygen` is None for a row with no leak, `max_co2` with no CO₂.

    `index` is that of its tree's branch, and None where a barrier holds.
    """

    states: tuple[State, ...]
    probability: float
    min_oxygen: float | None
    fatality_factor: float
    phi: float
    share: float
    max_co2: float | None = None
    index: int | None = field(default=None, compare=False)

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


@dataclass(frozen=True)
class BlockBranches:
    """The branches of a solved block, each with its response and its line among the outcomes."""

    outcomes: Outcomes

    @cached_property
    def branches(self) -> list[Branch]:
        return branches_of(self.outcomes.tree)

    @cached_property
    def responses(self) -> Responses:
        return responses_of(self.outcomes.tree, self.branches)

    @cached_property
    def lines(self) -> Indices:
        return self.outcomes.tree.lines_of(self.responses)


class EventBranches:
    """Lists the branches of a mode's events, each in the way that gives it its φ."""

    def __init__(self, inputs: Inputs, risk: Risk) -> None:
        self._inputs, self._risk = inputs, risk
        self._blocks = {id(each): BlockBranches(each) for each in risk.outcomes}

    def block_of(self, position: int) -> tuple[BlockBranches, int]:
        outcomes, column = self._risk.locate(int(self._risk.exposure.way[BRANCHES, position]))
        return self._blocks[id(outcomes)], column

    def of(self, position: int) -> list[BranchOutcome]:
        """In the order of the tree: barrier, power, detection, fans, valve; “works” first at each fork."""
        risk, events, (block, column) = self._risk, self._risk.events, self.block_of(position)
        way = block.outcomes.block.ways[column]
        rate = float(
            (events.planned_rate if risk.ways.of_planned_flows[way] else events.rate_per_hour)[position]
        )
        mean_factor = float(risk.by_way.factor[BRANCHES, way])
        has_leak, has_co2 = (not isnan(each[IDLE, way]) for each in risk.by_way[1:])

        def outcome(states: tuple[State, ...], index: int | None, *figures: float) -> BranchOutcome:
            chance, (factor, oxygen, co2) = prod(state.probability for state in states), figures
            air = oxygen if has_leak else None, co2 if has_co2 else None
            part = chance * factor
            return BranchOutcome(
                states, chance, air[0], factor, rate * part, part / (mean_factor or 1), air[1], index
            )

        found, first = [], list[State]()
        if not isnan(q := float(events.barrier_q[position])):
            name = self._inputs.components[events.row[position]].barrier or ""
            first = [State.of_one("barrier", name, False, q)]
            if q < 1:
                holds = (State.of_one("barrier", name, True, q),)
                found.append(outcome(holds, None, 0.0, self._inputs.area.ambient_oxygen, 0.0))
            if not q:
                return found
        columns = (
            each[block.lines, column].tolist() for each in (block.outcomes.factor, *block.outcomes.air)
        )
        for index, (branch, *figures) in enumerate(zip(block.branches, *columns, strict=True)):
            works, q = branch.valve == VALVE_WORKS, float(events.valve_q[position])
            valve = [] if branch.valve == NO_VALVE else [State.of_one("valve", "Isolation valve", works, q)]
            if all(state.probability for state in valve):
                found.append(outcome((*first, *branch.states, *valve), index, *figures))
        return found
