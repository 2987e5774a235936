"""One dominant event in full: its oxygen curve, its event tree and a calculation worked through."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import isclose
from typing import Any

from assessments.calculation.explanation import (
    Section,
    Step,
    branch_working,
    event_working,
    oxygen_history,
    release_branches,
)
from assessments.calculation.explanation.working.steps import number
from assessments.calculation.risk.branches import BranchOutcome
from assessments.display.figures import co2_text, minutes_text, percent_text, share_text
from assessments.display.places.words import event_conditions
from assessments.display.summary import sum_of_events
from odhweb.reading.display import System
from odhweb.reading.wording import listed, quoted
from reports.note.sections.modes import ModePart
from reports.note.sections.selection import Event, course_of, dominant_events, events_alike
from reports.note.sections.trees import Tree, tree_of
from reports.pdf.document import Assets
from reports.plots.oxygen import oxygen_svg

_RELEASE = ("rate", "inventory", "leak")
_OUTCOME = ("oxygen", "co2", "factor")
_NUMBER = re.compile(r"(?<![\w.])\d+\.\d+(?:e−?\d+)?")
_PERIOD = re.compile(r"^(Period \d+): ")


@dataclass(frozen=True, slots=True)
class Line:
    opening: str
    value: str
    note: str


@dataclass(frozen=True, slots=True)
class Passage:
    """One section of a working."""

    title: str
    lines: list[Line]


@dataclass(frozen=True, slots=True)
class DominantEvent:
    """`passages` work through `branch`, the largest part of its φ. One release at once has no `curve`.

    `all_working` adds the oxygen of the branch in which nothing fails, if that is another.
    """

    recorded: Event
    mode_names: list[str]
    story: str
    elsewhere: list[str]
    curve: str
    tree: Tree
    branch: BranchOutcome
    passages: list[Passage]
    all_working: list[Passage]


def workings_of(modes: Sequence[ModePart], assets: Assets, units: System) -> list[DominantEvent]:
    """One that several modes share is worked through once, with the figures of the first."""
    found: dict[object, DominantEvent] = {}
    for mode in modes:
        for event in dominant_events(mode.recorded) if mode.again else ():
            if (key := course_of(event)) not in found:
                found[key] = _dominant_event(mode, event, assets, units)
            if event["row"] == found[key].recorded["row"]:
                found[key].mode_names.append(mode.name)
            else:
                found[key].elsewhere.append(
                    f"Row {event['row'] + 1} runs the same course in {quoted(mode.name)}."
                )
    first_in: dict[tuple[object, ...], int] = {}
    for working in found.values():
        for passages in (working.passages, working.all_working):
            passages[:] = [_once(each, working.recorded["row"], first_in) for each in passages]
    return list(found.values())


def _once(passage: Passage, row: int, first_in: dict[tuple[object, ...], int]) -> Passage:
    """One that an earlier working has only gives its result again."""
    key = (passage.title, *passage.lines)
    if key not in first_in or not passage.lines[1:]:
        first_in[key] = row
        return passage
    last = passage.lines[-1]
    symbol = last.opening.partition(" =")[0]
    return Passage(passage.title, [Line(f"{symbol} =", last.value, f"As for row {first_in[key] + 1} above.")])


def _dominant_event(part: ModePart, recorded: Event, assets: Assets, units: System) -> DominantEvent:
    mode, alike = part.again, events_alike(part.recorded, recorded)
    assert mode is not None
    row = recorded["row"]
    history, branches = oxygen_history(mode, row), release_branches(mode, row)
    heaviest = max(range(len(branches)), key=lambda index: (branches[index].phi, branches[index].probability))
    whole = event_working(mode, row, units)
    release = [section for section in whole if section.key in _RELEASE]
    also = branch_working(mode, row, 0, units) if history and heaviest and _is_worked(branches[0]) else []
    if history and not isclose(
        branches[0].min_oxygen or 0, history.with_ventilation.min_oxygen, abs_tol=1e-9
    ):
        # The lowest oxygen is that of another way than the one that gives φ.
        also = whole
    return DominantEvent(
        recorded=recorded,
        mode_names=[],
        elsewhere=[],
        story=" ".join(filter(None, _story(recorded, part.recorded, alike))),
        curve=assets.add_svg(oxygen_svg(history)) if history and _changes_in_time(recorded) else "",
        tree=tree_of(branches),
        branch=branches[heaviest],
        passages=_passages([*release, *branch_working(mode, row, heaviest, units)]),
        all_working=_passages([section for section in also if section.key in _OUTCOME]),
    )


def _is_worked(branch: BranchOutcome) -> bool:
    """Whether everything works in it, and yet gas is released."""
    return not branch.failed and branch.index is not None


def _changes_in_time(event: Event) -> bool:
    return event["leak_scfm"] is not None or "repeats" in event


def _story(event: Event, mode: Mapping[str, Any], alike: list[Event]) -> Iterator[str]:
    if alike:
        numbers = [str(other["row"] + 1) for other in alike]
        rows = (
            f"{len(alike):,} other rows"
            if numbers[15:]
            else f"Row{'s' * bool(alike[1:])} {listed(numbers, 'and')}"
        )
        share = sum_of_events(alike)["share"]
        adds = f", and {'add' if alike[1:] else 'adds'} {share_text(share)} with ventilation" if share else ""
        yield f"{rows} {'run' if alike[1:] else 'runs'} the same course{adds}."
    if "parts" in event:
        yield f"The working starts from the largest flow, row {event['row'] + 1}."
    if event["zone"]:
        yield f"It is released into the zone {quoted(event['zone'])}."
    yield event_conditions(event, mode)
    if event["with_ventilation"]["min_oxygen"] is None:
        yield "Its F is fixed, and it has no leak to plot."
        return
    working, idle = (_course_in_words(event[side]) for side in ("with_ventilation", "without_ventilation"))
    if "barrier" in event:
        yield f"Without that and the ventilation, {idle}."
    elif working == idle:
        yield f"With or without ventilation, {idle}."
    else:
        yield f"With everything working, {working}. Without ventilation, {idle}."


def _course_in_words(side: Mapping[str, Any]) -> str:
    words = f"oxygen falls to {percent_text(side['min_oxygen'])}"
    if "max_co2" in side:
        words = f"CO₂ rises to {co2_text(side['max_co2'])} and {words}"
    if (minutes := side["minutes_to_18"]) is not None:
        words += f", reaching 18\xa0% {'after ' if minutes else ''}{minutes_text(minutes)}"
    if minutes := side["recovery_minutes"]:
        words += f", and takes {minutes_text(minutes)} from the end of the release to regain 19.5\xa0%"
    return words


def _short(match: re.Match[str]) -> str:
    """Four figures, but every whole digit, and enough to tell a probability from 1."""
    value = float(match[0].replace("−", "-"))
    return number(value, 7 if 0.999 < value < 1 else max(4, len(f"{value:.0f}")) if value < 1e7 else 4)


def _line(step: Step) -> Line:
    """The formula's own constants keep their digits."""
    substituted = _NUMBER.sub(
        lambda each: each[0] if each[0] in step.formula else _short(each), step.substituted
    )
    parts = [step.symbol, *dict.fromkeys(filter(None, (step.formula, substituted)))]
    note = step.note
    shown = _NUMBER.sub(_short, step.shown, count=1).replace(" ", "\xa0")
    return Line(f"{step.name}: {' = '.join(parts)} =", shown, note + "." * (note[-1:] not in ("", ".")))


def _passages(sections: Iterable[Section]) -> list[Passage]:
    """The event's and the branch's workings each stand alone, so the second repeats values of the first."""
    shown: set[tuple[str, float | None]] = set()
    passages = []
    for section in sections:
        steps = [step for step in section.steps if step.formula or (step.symbol, step.value) not in shown]
        shown |= {(step.symbol, step.value) for step in steps}
        for title, titled in groupby(_titled(section.title, steps), lambda pair: pair[0]):
            passages.append(Passage(title, [_line(step) for _, step in titled]))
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
