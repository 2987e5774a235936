"""An event's branches, nested as the tree that they form."""

from dataclasses import dataclass, replace
from itertools import groupby

from assessments.calculation.result import ModeResult
from assessments.calculation.risk.branches import BranchOutcome


@dataclass(frozen=True, slots=True)
class Node:
    """`probability` is that of this fork alone. A leaf has a `branch` and no children."""

    label: str
    failed: bool
    probability: float
    children: tuple["Node", ...]
    branch: BranchOutcome | None
    leaf_count: int


def rows_in_release(mode: ModeResult, position: int) -> int:
    """The planned flows of one zone share their release, and its φ."""
    events = mode.risk.events
    alike = events.planned_flow & (events.zone == events.zone[position])
    return int(alike.sum()) if events.planned_flow[position] else 1


def release_branches(mode: ModeResult, row: int) -> list[BranchOutcome]:
    """As `mode.branches(row)`, but a planned flow's have the φ of the whole release that it is part of."""
    rows = rows_in_release(mode, mode.position(row))
    return [replace(branch, phi=rows * branch.phi) for branch in mode.branches(row)]


def event_tree(mode: ModeResult, row: int) -> Node:
    """The root is the event. Its leaves are in the order of `mode.branches(row)`."""
    return _node(mode.inputs.components[row].name, False, 1.0, release_branches(mode, row), 0)


def _node(label: str, failed: bool, probability: float, branches: list[BranchOutcome], depth: int) -> Node:
    if len(branches[0].states) == depth:
        return Node(label, failed, probability, (), branches[0], 1)
    children = tuple(
        _node(state.label, state.failed, state.probability, list(group), depth + 1)
        for state, group in groupby(branches, key=lambda branch: branch.states[depth])
    )
    return Node(label, failed, probability, children, None, len(branches))
