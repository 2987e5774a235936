"""Checks on what is typed into a form or a row of a table, with every fault reported at once."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import TypeVar

from django.utils import timezone

from odhweb.reading.limits import character_fault
from odhweb.reading.problems import InvalidInput, Problem, Question, Refused, Undecided
from odhweb.reading.wording import quoted

LONGEST_NAME = 200
LONGEST_PROSE = 10_000
EARLIEST_DATE = date(1900, 1, 1)

Value = TypeVar("Value")


class Entries:
    """Named pieces of text. A method that meets a fault notes it in `problems` and goes on."""

    def __init__(self, texts: Mapping[str, str], line: int | None = None) -> None:
        self._texts, self._line = texts, line
        self.problems: list[Problem] = []

    def refuse(self, name: str, message: str) -> None:
        if not any(problem.path == (name,) for problem in self.problems):
            self.problems.append(Problem((name,), message, self._line))

    def prose(self, name: str, *, if_empty: str = "", longest: int = LONGEST_PROSE) -> str:
        """`if_empty` is the refusal for no text; without it, none is needed."""
        text = self._texts.get(name, "").replace("\r\n", "\n").strip()
        if len(text) > longest:
            self.refuse(name, f"This has {len(text):,} characters; the most is {longest:,}.")
        elif fault := character_fault(text):
            self.refuse(name, fault)
        elif not text and if_empty:
            self.refuse(name, if_empty)
        else:
            return text
        return ""

    def name(self, name: str, *, if_empty: str = "") -> str:
        return " ".join(self.prose(name, if_empty=if_empty, longest=LONGEST_NAME).split())

    def read(self, name: str, reader: Callable[[str], Value], *, if_empty: str = "") -> Value | None:
        text = self.name(name, if_empty=if_empty)
        try:
            return reader(text) if text else None
        except Undecided as doubt:
            self.problems.append(Question((name,), str(doubt), self._line, doubt.choices))
        except Refused as refusal:
            self.refuse(name, str(refusal))
        return None

    def raise_problems(self) -> None:
        if self.problems:
            raise InvalidInput(self.problems)


def read_past_date(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise Refused(f"{quoted(text)} is not a date. Write year, month and day, as in 2026-03-31.") from None
    if day > timezone.localdate():
        raise Refused(f"{day} is in the future.")
    if day < EARLIEST_DATE:
        raise Refused(f"{day} is too long ago to be meant.")
    return day
