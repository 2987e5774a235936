"""A record's findings with their answers."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from odhweb.reading.wording import listed

_SEVERITIES = ("blocking", "warning", "note")
_ASSUMPTIONS = ("assumed-figure", "class-rests-on-assumption")
# What the second page has room for.
_MOST_LETTERS = 1_500
_NAME_AND_REST = re.compile("(“[^”]*”)?(.*)", re.DOTALL)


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
    answers = content["answers"]
    points = [Point(*key, _said_once(texts), answers.get(key[1], "")) for key, texts in messages.items()]
    assumptions, letters = [], 0
    for point in sorted((each for each in points if each.code in _ASSUMPTIONS), key=lambda each: each.code):
        if letters + (own := sum(map(len, [*point.messages, point.answer]))) <= _MOST_LETTERS:
            assumptions.append(point)
            letters += own
    return assumptions, [point for point in points if point not in assumptions]


def _said_once(messages: list[str]) -> list[str]:
    """Those that differ only in the name with which they begin become one."""
    names = defaultdict[str, list[str]](list)
    for name, rest in (_NAME_AND_REST.findall(message)[0] for message in messages):
        names[rest].append(name)
    return [
        first + rest + (f" The same goes for {listed(others, 'and')}." if any(others) else "")
        for rest, (first, *others) in names.items()
    ]
