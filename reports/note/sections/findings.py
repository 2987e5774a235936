"""A record's findings with their answers."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

_SEVERITIES = ("blocking", "warning", "note")
_ASSUMPTIONS = ("assumed-figure", "class-rests-on-assumption")
# What the second page has room for.
_MOST_LETTERS = 1_500


@dataclass(frozen=True, slots=True)
class Point:
    """One answer covers every finding of its code."""

    severity: str
    code: str
    messages: list[str]
    answer: str


def findings_of(content: Mapping[str, Any]) -> tuple[list[Point], list[Point]]:
    """The assumptions that a class rests on, if the second page has room; and the rest, gravest first."""
    messages = defaultdict[tuple[str, str], list[str]](list)
    for finding in sorted(
        content["result"]["findings"], key=lambda each: _SEVERITIES.index(each["severity"])
    ):
        is_a_list = finding["code"] == "assumed-figure"
        messages[finding["severity"], finding["code"]] += (
            finding["message"].split("\n") if is_a_list else [finding["message"]]
        )
    points = [Point(*key, texts, content["answers"].get(key[1], "")) for key, texts in messages.items()]
    assumptions, letters = [], 0
    for point in sorted((each for each in points if each.code in _ASSUMPTIONS), key=lambda each: each.code):
        if letters + (own := sum(map(len, [*point.messages, point.answer]))) <= _MOST_LETTERS:
            assumptions.append(point)
            letters += own
    return assumptions, [point for point in points if point not in assumptions]
