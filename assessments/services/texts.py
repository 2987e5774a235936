"""Checks on the free text that comes with an action: reasons, answers and comments."""

from collections.abc import Mapping
from datetime import date

from odhweb.reading.limits import character_fault
from odhweb.reading.problems import InvalidInput, KeyPath
from odhweb.reading.wording import quoted

LONGEST_TEXT = 10_000
LONGEST_LINE = 200


def checked_text(text: object, path: KeyPath, *, if_empty: str | None = None) -> str:
    """`if_empty` is the refusal for no text; without it, none is needed."""
    if not isinstance(text, str):
        raise InvalidInput.at(path, "This must be text.")
    text = text.replace("\r\n", "\n").strip()
    if not text and if_empty:
        raise InvalidInput.at(path, if_empty)
    if len(text) > LONGEST_TEXT:
        raise InvalidInput.at(
            path, f"{quoted(text)} has {len(text):,} characters; the most is {LONGEST_TEXT:,}."
        )
    if fault := character_fault(text):
        raise InvalidInput.at(path, fault)
    return text


def checked_line(
    text: object, path: KeyPath, *, if_empty: str | None = None, longest: int = LONGEST_LINE
) -> str:
    """A name or a reference."""
    line = " ".join(checked_text(text, path, if_empty=if_empty).split())
    if len(line) > longest:
        raise InvalidInput.at(path, f"{quoted(line)} has {len(line):,} characters; the most is {longest}.")
    return line


def checked_answers(answers: Mapping[str, object]) -> dict[str, str]:
    texts = {
        checked_text(code, ("answers",)): checked_text(text, ("answers", code))
        for code, text in answers.items()
    }
    return {code: text for code, text in texts.items() if text}


def year_fault(day: date | None) -> str:
    """Why it is refused, or "". A date must stay within four digits when a day or a zone is added."""
    return "Give a year from 1900 to 9998." if day and not 1900 <= day.year <= 9998 else ""
