"""A document's faults in the words of the form, where the reader's advice is written for a file."""

import re
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from assessments.documents.doubts.asking import Doubt
from odhweb.reading.display import System
from odhweb.reading.metric import in_units
from odhweb.reading.problems import Problem

_IN_THE_FORM = [
    (re.compile(pattern), words)
    for pattern, words in {
        r"Add how often the item is tested, as in \{.*\}\.": "Fill in “Tested every”, such as 1 month.",
        r"Add a “detection” block with its threshold and unavailability\.": (
            "Fill in “Oxygen detection”, under Ventilation and safeguards."
        ),
        r"Give the source an “isolation” block\.": "Fill in its isolation valve, under Sources.",
        r"set “start: on-alarm”": "let it start on the alarm",
        r"set “trigger: process”": "choose that under “Closed by”",
        r"as in “(?:demands|length|diameter_to_wall): (.*?)”": r"such as \1",
        r"or one of the keys [\w, ]+": "or open the leak calculator",
        r"“(failure|conditional|fatality)_(rate|probability|factor)”": r"\1 \2",
        r"“diameter_to_wall”": "diameter / wall",
    }.items()
]


def problems_json(problems: Iterable[Problem], units: System) -> list[dict[str, str]]:
    return [
        {"place": problem.place, "message": in_units(_for_the_form(problem.message), units)}
        for problem in problems
    ]


def doubts_json(doubts: Iterable[Doubt]) -> list[dict[str, Any]]:
    return [asdict(doubt) | {"place": Problem(doubt.path, "").place} for doubt in doubts]


def _for_the_form(message: str) -> str:
    for pattern, words in _IN_THE_FORM:
        message = pattern.sub(words, message)
    return message
