"""What an engineer says of a list: once for each type, line and outlet, and for single tags."""

from typing import Any

from assessments.documents.part_lists.proposals import KINDS
from assessments.documents.schema import NAME, Document
from assessments.documents.schema.common import NOTE
from assessments.documents.values.scalars import Choice, Flag
from assessments.documents.values.shapes import BAD, ByName, Group, Key, ListOf, Reading
from odhweb.reading.limits import MAX_ENTRIES
from odhweb.reading.problems import Problem

MAX_TYPES, MAX_LINES, MAX_FAILURES = 100, 200, 8
PIPED_AWAY, INTO_THE_AREA = "barrier", "area"
_LEFT_OUT = Key("left_out", NOTE, "Why these parts are left out. The note lists it.", example="Water only.")

FAILURE = Group(
    Key("failure_mode", NAME, "Such as external leak.", required="Say how it fails, such as external leak."),
    Key("failure_rate", NAME, "A library key, or a rate per time.", required="Give a library key or a rate."),
    Key("hole", NAME, "An area, or “full bore”.", required="Give an area such as 10 mm^2, or “full bore”."),
    Key("vents", Flag(), "The gas leaves by the part's outlet, and so meets that outlet's barrier."),
)
TYPE = Group(
    Key("kind", Choice(dict.fromkeys(KINDS, "")), "It proposes the failures."),
    Key("failures", ListOf(FAILURE, MAX_FAILURES), "In place of those that the kind proposes."),
    Key("size", NAME, "Of the parts for which the list gives none that can be read.", example="DN25"),
    _LEFT_OUT,
)
LINE = Group(
    Key("source", NAME, "A source of the draft, or a new one. It gets the line's pressure and temperature."),
    Key("inventory", NAME, "All that can escape. By default the source's own.", example="2000 L liquid"),
    Key("gas", NAME, "In place of the list's.", example="helium"),
    Key("pressure", NAME, "At which it fails, in place of the list's.", example="4 bara"),
    Key("temperature", NAME, "In place of the list's.", example="saturated liquid"),
    Key("model", Choice({"equilibrium": "", "frozen": ""}), "Of the flow through its holes."),
    _LEFT_OUT,
)
ANSWERS = Group(
    Key("types", ByName(NAME.checked, TYPE, MAX_TYPES), "By the list's name for the type."),
    Key("lines", ByName(NAME.checked, LINE, MAX_LINES), "By the line's name, as the preview gives it."),
    Key(
        "outlets",
        ByName(NAME.checked, Choice({PIPED_AWAY: "", INTO_THE_AREA: ""}), MAX_LINES),
        "By what a relief vents to: `barrier` if that leads out of the area, or `area`.",
    ),
    Key("left_out", ByName(NAME.checked, NOTE, MAX_ENTRIES), "By tag, why that part is left out."),
)


def read_answers(tree: Document) -> tuple[Document, list[Problem]]:
    """What could be read of them, and the faults of the rest."""
    reading = Reading({})
    answers = _without_faults(ANSWERS.read(tree, (), reading)[1] or {})
    if isinstance(reasons := tree.get("left_out"), dict):
        answers.setdefault("left_out", {})
        for tag in (tag for tag, reason in reasons.items() if not str(reason or "").strip()):
            reading.refuse(("left_out", tag), "Say why this part is left out.")
    return answers, reading.problems


def _without_faults(parsed: Any) -> Any:
    if isinstance(parsed, dict):
        return {key: _without_faults(value) for key, value in parsed.items() if value is not BAD}
    return (
        [_without_faults(each) for each in parsed if each is not BAD] if isinstance(parsed, list) else parsed
    )
