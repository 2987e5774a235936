"""One dominant event in full: its oxygen curve, its event tree and a calculation worked through."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from assessments.calculation import ModeResult
from assessments.calculation.explanation import (
    Section,
    Step,
    branch_working,
    event_working,
    oxygen_history,
    release_branches,
)
from assessments.calculation.risk.branches import BranchOutcome
from assessments.display.summary import sum_of_events
from odhweb.reading.display import System
from reports.note.sections.selection import Event
from reports.note.sections.trees import Tree, tree_of
from reports.pdf.document import Assets
from reports.plots.oxygen import oxygen_svg

_RELEASE = ("rate", "inventory", "leak")
_OUTCOME = ("oxygen", "co2", "factor")
_PERIOD = re.compile(r"^(Period \d+): ")


@dataclass(frozen=True, slots=True)
class Passage:
    """One section of a working. Values that are only given stand together, as one run of text."""

    title: str
    runs: list[tuple[bool, list[Step]]]


@dataclass(frozen=True, slots=True)
class DominantEvent:
    """`curve` is empty for a row with no leak. `passages` work through `branch`, the largest part of its φ.

    `all_working` adds the oxygen of the branch in which nothing fails, if that is another.
    """

    recorded: Event
    alike_rows: list[int]
    alike_sum: dict[str, float]
    curve: str
    tree: Tree
    branch: BranchOutcome
    passages: list[Passage]
    all_working: list[Passage]


def dominant_event(
    mode: ModeResult, recorded: Event, alike: list[Event], assets: Assets, units: System
) -> DominantEvent:
    row = recorded["row"]
    history, branches = oxygen_history(mode, row), release_branches(mode, row)
    heaviest = max(range(len(branches)), key=lambda index: (branches[index].phi, branches[index].probability))
    whole = event_working(mode, row, units)
    release = [section for section in whole if section.key in _RELEASE]
    also = branch_working(mode, row, 0, units) if history and heaviest and not branches[0].failed else []
    if history and mode.inputs.places and branches[0].min_oxygen != history.with_ventilation.min_oxygen:
        # The lowest oxygen is that of another layer than the one that gives φ.
        also = whole
    return DominantEvent(
        recorded=recorded,
        alike_rows=[other["row"] for other in alike],
        alike_sum=sum_of_events(alike),
        curve=assets.add_svg(oxygen_svg(history)) if history else "",
        tree=tree_of(branches),
        branch=branches[heaviest],
        passages=_passages([*release, *branch_working(mode, row, heaviest, units)]),
        all_working=_passages([section for section in also if section.key in _OUTCOME]),
    )


def _passages(sections: Iterable[Section]) -> list[Passage]:
    """The event's and the branch's workings each stand alone, so the second repeats values of the first."""
    shown: set[tuple[str, float | None]] = set()
    passages = []
    for section in sections:
        steps = [step for step in section.steps if step.formula or (step.symbol, step.value) not in shown]
        shown |= {(step.symbol, step.value) for step in steps}
        for title, titled in groupby(_titled(section.title, steps), lambda pair: pair[0]):
            runs = groupby((step for _, step in titled), lambda step: bool(step.formula))
            passages.append(Passage(title, [(is_derived, list(run)) for is_derived, run in runs]))
    return passages


def _titled(title: str, steps: list[Step]) -> Iterator[tuple[str, Step]]:
    """A period of constant flows becomes a passage of its own, and its steps lose the prefix."""
    for step in steps:
        if period := _PERIOD.match(step.name):
            title, name = period[1], step.name[period.end() :]
            # A name that starts with a symbol, such as x, keeps its case.
            step = replace(step, name=name[0].upper() + name[1:] if re.match("[a-z]{2}", name) else name)
        elif step is steps[-1] and title.startswith("Period"):
            title = "Result"
        yield title, step
