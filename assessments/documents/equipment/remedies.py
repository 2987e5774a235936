"""What would lower a room's class: other answers about its equipment, its air and its alarm."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

from assessments.documents.checking import walk
from assessments.documents.equipment.edits import with_entry
from assessments.documents.equipment.listing import writers_of
from assessments.documents.equipment.room import (
    ALARM_FAN,
    AT_HEAD_HEIGHT,
    AT_THE_FLOOR,
    Room,
    fan_named,
    senses_of,
)
from assessments.documents.schema import Document
from assessments.documents.values.rates import Library
from assessments.documents.values.shapes import capitalised
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import quoted

_AIR_CHANGES = (2, 6, 10, 20)
# One that leaves the class as it is, is still shown if it leaves at most this share of the risk.
_WORTH_SHOWING = 0.7


@dataclass(frozen=True, slots=True)
class Change:
    """Those of one `family` are steps of one idea, the smallest first."""

    key: str
    family: str
    words: str
    tree: Callable[[], Document]


@dataclass(frozen=True, slots=True, order=True)
class Standing:
    """Less is better."""

    is_blocked: bool
    odh_class: int
    sum_of_classes: int
    phi: float

    def is_cure_for(self, other: "Standing") -> bool:
        return not self.is_blocked and (other.is_blocked or self.odh_class < other.odh_class)

    def is_better_than(self, other: "Standing") -> bool:
        """By more than φ."""
        return (self.is_blocked, self.odh_class, self.sum_of_classes) < (
            other.is_blocked,
            other.odh_class,
            other.sum_of_classes,
        )


@dataclass(frozen=True, slots=True)
class Help:
    change: Change
    standing: Standing
    percent_less_risk: int


def changes_of(document: Document, newest: Callable[[str], str]) -> Iterator[Change]:
    for index, writer in writers_of(document).items():
        for number, remedy in enumerate(writer.entry.kind.remedies(writer)):
            words = capitalised(remedy.words.replace("{}", quoted(writer.name)))
            tree = partial(_with_answers, document, newest, index, remedy.answers)
            yield Change(f"{index}-{number}", f"{index} {list(remedy.answers)}", words, tree)
    for changes in _AIR_CHANGES:
        words = f"More fresh air: {changes} air changes an hour, day and night"
        yield Change(f"air-{changes}", "air", words, partial(_with_air, document, newest, f"{changes} ACH"))
    for changes in _AIR_CHANGES[2:] if not fan_named(document, ALARM_FAN) else ():
        words = f"An alarm that starts a fan of {changes} air changes an hour"
        yield Change(
            f"alarm-{changes}", "alarm", words, partial(_with_alarm_fan, document, newest, f"{changes} ACH")
        )
    heights = document.get("detection", {}).get("heights", [])
    if heights and AT_THE_FLOOR not in heights:
        lower = document | {"detection": document["detection"] | {"heights": [AT_THE_FLOOR, *heights]}}
        yield Change("sensor", "sensor", "A sensor at the floor", lambda: lower)


def _alarmed(document: Document, newest: Callable[[str], str]) -> Room:
    room = Room(document, newest)
    if senses_of(document) is None:
        has_co2 = any(
            "CO2" in str(each["gas"]) or each["gas"] == "dry ice" for each in document.get("sources", [])
        )
        room.set_alarm("both" if has_co2 else "oxygen", [AT_THE_FLOOR, AT_HEAD_HEIGHT])
    return room


def _with_answers(
    document: Document, newest: Callable[[str], str], index: int, answers: Mapping[str, object]
) -> Document:
    if "shuts_on_alarm" in answers:
        document = _alarmed(document, newest).document
    return with_entry(document, index, document["equipment"][index] | answers)


def _with_air(document: Document, newest: Callable[[str], str], flow: str) -> Document:
    room = Room(document, newest)
    room.set_fresh_air(flow)
    return room.document


def _with_alarm_fan(document: Document, newest: Callable[[str], str], flow: str) -> Document:
    room = _alarmed(document, newest)
    room.set_alarm_fan(flow)
    return room.document


def standing_of(result: Mapping[str, Any]) -> Standing:
    sides = [mode["with_ventilation"] for mode in result["modes"]]
    highest = max(side["class"] for side in sides)
    # Counted from the highest, so that to lose a mode of that class is no gain by itself.
    below = sum(side["class"] - highest for side in sides)
    is_blocked = any(finding["severity"] == "blocking" for finding in result["findings"])
    return Standing(is_blocked, highest, below, max(side["phi"] for side in sides))


def what_would_help(result: Mapping[str, Any], changes: Iterable[Change], library: Library) -> list[Help]:
    """Of each idea the smallest step that gives its best class, the best first."""
    now = standing_of(result)
    if not now.odh_class and not now.is_blocked:
        return []
    found = []
    for _, family in groupby(changes, key=lambda change: change.family):
        tried = [(standing, change) for change in family if (standing := _tried(change, library))]
        if not tried:
            continue
        best = min(standing for standing, _ in tried)
        is_gain = best.is_better_than(now)
        standing, change = next(
            each for each in tried if (not best.is_better_than(each[0]) if is_gain else each[0] == best)
        )
        if is_gain or (not now.is_better_than(standing) and standing.phi < now.phi * _WORTH_SHOWING):
            less = max(0, min(99, int(100 * (1 - standing.phi / now.phi)))) if now.phi else 0
            found.append(Help(change, standing, less))
    return sorted(found, key=lambda each: each.standing)


def _tried(change: Change, library: Library) -> Standing | None:
    try:
        return standing_of(walk(change.tree(), library).calculated().outline_json())
    except InvalidInput:
        return None
