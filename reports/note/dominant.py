"""One dominant event in full: its oxygen curve, its event tree and a calculation worked through."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from assessments.calculation import ModeResult
from assessments.calculation.branches import Branch
from assessments.calculation.explain import Section, Step, branch_working, event_working, oxygen_history
from reports.note.selection import Event
from reports.note.trees import Tree, tree_of
from reports.pdf.document import Assets
from reports.plots.oxygen import oxygen_svg

_RELEASE = ("rate", "inventory", "leak")


@dataclass(frozen=True, slots=True)
class Passage:
    """One section of a working. Values that are only given stand together, as one run of text."""

    title: str
    runs: list[tuple[bool, list[Step]]]


@dataclass(frozen=True, slots=True)
class DominantEvent:
    """`curve` is empty for a row with no leak. `passages` work through `branch`."""

    recorded: Event
    curve: str
    tree: Tree
    branch: Branch
    passages: list[Passage]


def dominant_event(mode: ModeResult, recorded: Event, assets: Assets) -> DominantEvent:
    row = recorded["row"]
    history, branches = oxygen_history(mode, row), mode.branches(row)
    heaviest = max(range(len(branches)), key=lambda index: (branches[index].phi, branches[index].probability))
    release = [section for section in event_working(mode, row) if section.key in _RELEASE]
    return DominantEvent(
        recorded=recorded,
        curve=assets.add_svg(oxygen_svg(history)) if history else "",
        tree=tree_of(branches),
        branch=branches[heaviest],
        passages=_passages([*release, *branch_working(mode, row, heaviest)]),
    )


def _passages(sections: Iterable[Section]) -> list[Passage]:
    """The event's and the branch's workings each stand alone, so the second repeats values of the first."""
    shown: set[tuple[str, float | None]] = set()
    passages = []
    for section in sections:
        steps = [step for step in section.steps if step.formula or (step.symbol, step.value) not in shown]
        shown |= {(step.symbol, step.value) for step in steps}
        runs = [
            (is_derived, list(run)) for is_derived, run in groupby(steps, lambda step: bool(step.formula))
        ]
        passages.append(Passage(section.title, runs))
    return passages
