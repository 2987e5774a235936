"""An event's branches laid out as a tree in a table: a column for each safeguard, a row for each branch."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum

from assessments.calculation.risk.branches import BranchOutcome
from assessments.calculation.safeguards.branches import State
from odhweb.reading.display import figure

# What fits across a page, and on one.
MOST_SAFEGUARDS = 6
MOST_BRANCHES = 32


@dataclass(frozen=True, slots=True)
class Cell:
    """`has_line` runs along the cell's foot; `has_stem` runs down its left side to a later fork."""

    outcome: str = ""
    probability: str = ""
    has_line: bool = False
    has_stem: bool = False


@dataclass(frozen=True, slots=True)
class Tree:
    """A tree too large to draw has no `safeguards`: its largest branches are listed by name instead."""

    safeguards: list[str]
    rows: list[tuple[list[Cell], BranchOutcome]]
    rest_count: int = 0
    rest_probability: float = 0
    rest_phi: float = 0


def tree_of(branches: Sequence[BranchOutcome]) -> Tree:
    """`branches` are in the order of the tree, so the first that releases gas meets every safeguard."""
    columns = list(
        dict.fromkeys((state.kind, state.name) for branch in branches[:2] for state in branch.states)
    )
    if len(branches) > MOST_BRANCHES or len(columns) > MOST_SAFEGUARDS:
        ranked = sorted(branches, key=lambda branch: (branch.phi, branch.probability), reverse=True)
        rest = ranked[MOST_BRANCHES:]
        sums = fsum(branch.probability for branch in rest), fsum(branch.phi for branch in rest)
        return Tree([], [([], branch) for branch in ranked[:MOST_BRANCHES]], len(rest), *sums)
    by_column = [{(state.kind, state.name): state for state in branch.states} for branch in branches]
    paths = [[states.get(column) for column in columns] for states in by_column]
    cells = [[_cell(paths, row, column) for column in range(len(columns))] for row in range(len(paths))]
    return Tree([name for _, name in columns], list(zip(cells, branches, strict=True)))


def _cell(paths: list[list[State | None]], row: int, column: int) -> Cell:
    path, above = paths[row], paths[row - 1] if row else None
    has_stem = False
    if above and above[:column] == path[:column]:
        last_of_fork = next(other for other in reversed(paths) if other[:column] == path[:column])
        has_stem = above[column] != last_of_fork[column]
        if above[column] == path[column]:
            return Cell(has_stem=has_stem)
    state = path[column]
    if state is None:
        return Cell(has_line=True)
    outcome = f"{state.working} of {state.total}" if state.total > 1 else "fails" if state.failed else "works"
    if state.kind == "common cause":
        outcome = f"stops {state.total - state.working} of {state.total}" if state.failed else "absent"
    return Cell(outcome, figure(state.probability, 6 if state.probability > 0.9 else 3), True, has_stem)
