"""What would lower a room's class: other answers about its equipment, its air and its alarm."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

from assessments.documents.checking import check_document, walk
from assessments.documents.equipment.edits import with_entry
from assessments.documents.equipment.listing import writers_of
from assessments.documents.equipment.room import (
    ALARM_FAN,
    AT_HEAD_HEIGHT,
    AT_THE_FLOOR,
    ROOM_FAN,
    Room,
    fan_named,
    senses_of,
)
from assessments.documents.rules.standard import SiteLibrary
from assessments.documents.schema import Document
from assessments.documents.values.shapes import capitalised
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import quoted

_AIR_CHANGES = (2, 6, 10, 20)
# One that leaves the class as it is, is still shown if it leaves at most this share of the risk.
_WORTH_SHOWING = 0.7
_MOST_TOGETHER = 4
_THEN = "."


@dataclass(frozen=True, slots=True)
class Change:
    """Those of one `family` are steps of one idea, the smallest first."""

    key: str
    family: str
    words: str
    tree: Callable[[], Document]


@dataclass(frozen=True, slots=True, order=True)
class Score:
    """Less is better."""

    is_blocked: bool
    odh_class: int
    sum_of_classes: int
    phi: float

    @property
    def is_good_enough(self) -> bool:
        return not self.is_blocked and self.odh_class < 2

    def is_cure_for(self, other: "Score") -> bool:
        return not self.is_blocked and (other.is_blocked or self.odh_class < other.odh_class)

    def is_better_than(self, other: "Score") -> bool:
        """By more than φ."""
        return (self.is_blocked, self.odh_class, self.sum_of_classes) < (
            other.is_blocked,
            other.odh_class,
            other.sum_of_classes,
        )


@dataclass(frozen=True, slots=True)
class Help:
    change: Change
    score: Score
    percent_less_risk: int


def changes_of(document: Document, newest: Callable[[str], str]) -> Iterator[Change]:
    for index, writer in writers_of(document).items():
        for number, remedy in enumerate(writer.entry.kind.remedies(writer)):
            words = capitalised(remedy.words.replace("{}", quoted(writer.name)))
            tree = partial(_with_answers, document, newest, index, remedy.answers)
            yield Change(f"{index}-{number}", f"{index} {list(remedy.answers)}", words, tree)
    has_other_fans = any(fan["name"] not in (ROOM_FAN, ALARM_FAN) for fan in document.get("fans", []))
    for changes in _AIR_CHANGES:
        words = f"More fresh air: {'a further ' * has_other_fans}{changes} air changes an hour, day and night"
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


def score_of(result: Mapping[str, Any]) -> Score:
    sides = [mode["with_ventilation"] for mode in result["modes"]]
    highest = max(side["class"] for side in sides)
    # Counted from the highest, so that to lose a mode of that class is no gain by itself.
    below = sum(side["class"] - highest for side in sides)
    is_blocked = any(finding["severity"] == "blocking" for finding in result["findings"])
    return Score(is_blocked, highest, below, max(side["phi"] for side in sides))


def what_would_help(content: Mapping[str, Any], library: SiteLibrary) -> list[Help]:
    """The best first. Where no one change brings the class below 2, several together may."""
    now = score_of(content["result"])
    if not now.odh_class and not now.is_blocked:
        return []
    singles = _each_alone(content["document"], now, library)
    steps = singles[:1]
    while steps and len(steps) < _MOST_TOGETHER and not steps[-1].score.is_good_enough:
        document = check_document(steps[-1].change.tree(), library).document
        if not (further := _each_alone(document, steps[-1].score, library)):
            break
        steps.append(further[0])
    # Last steps that only lower φ are not worth their cost.
    while steps[1:] and not steps[-1].score.is_better_than(steps[-2].score):
        steps.pop()
    together = [_help(_joined([each.change for each in steps]), steps[-1].score, now)] if steps[1:] else []
    return together + singles


def change_with_key(document: Document, key: str, library: SiteLibrary) -> Change | None:
    """That of several changes is their keys in turn."""
    found: list[Change] = []
    for part in key.split(_THEN)[:_MOST_TOGETHER]:
        before = check_document(found[-1].tree(), library).document if found else document
        found += (each for each in changes_of(before, library.newest) if each.key == part)
        if not found or found[-1].key != part:
            return None
    return _joined(found)


def _joined(changes: list[Change]) -> Change:
    words = ". ".join(each.words for each in changes)
    return Change(
        _THEN.join(each.key for each in changes),
        "",
        "Together: " * bool(changes[1:]) + words,
        changes[-1].tree,
    )


def _help(change: Change, score: Score, now: Score) -> Help:
    return Help(change, score, max(0, min(99, int(100 * (1 - score.phi / now.phi)))) if now.phi else 0)


def _each_alone(document: Document, now: Score, library: SiteLibrary) -> list[Help]:
    """Of each idea the smallest step that gives its best class, or else its least risk."""
    found = []
    for _, family in groupby(changes_of(document, library.newest), key=lambda change: change.family):
        tried = [(score, change) for change in family if (score := _tried(change, library))]
        if not tried:
            continue
        score, change = min(tried, key=lambda each: each[0])
        if score.is_better_than(now):
            best = score
            score, change = next(each for each in tried if not best.is_better_than(each[0]))
        elif now.is_better_than(score) or score.phi >= now.phi * _WORTH_SHOWING:
            continue
        found.append(_help(change, score, now))
    return sorted(found, key=lambda each: each.score)


def _tried(change: Change, library: SiteLibrary) -> Score | None:
    try:
        return score_of(walk(change.tree(), library).calculated().outline_json())
    except InvalidInput:
        return None
