"""The single values of a schema. Each takes its JSON type, or the text that a form or YAML gives."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from assessments.documents.values.shapes import JsonSchema, Reading, described
from odhweb.reading.limits import character_fault
from odhweb.reading.numbers import LONGEST_TEXT, Decimals, plain_signs, read_number, split_number
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.wording import listed, nearest, quoted

FLAG_WORDS = dict.fromkeys(["true", "yes", "y", "on", "1"], True) | dict.fromkeys(
    ["false", "no", "n", "off", "0"], False
)


def as_text(value: object, longest: int) -> str:
    if isinstance(value, str):
        text = value
    elif isinstance(value, float) or (type(value) is int and abs(value) < 10**100):
        text = str(value)
    else:
        raise Refused(f"Expected one value as text, but found {described(value)}.")
    if len(text) > longest:
        raise Refused(f"This is {len(text):,} characters long. The limit is {longest:,}.")
    if fault := character_fault(text, controls=False):
        raise Refused(fault)
    return text


@lru_cache(maxsize=1024)
def folded(text: str) -> str:
    """A word without its case, spaces and hyphens: `ON-ALARM` is `on alarm`, and `LN₂` is `ln2`."""
    return re.sub(r"[\s_.-]", "", plain_signs(text)).casefold()


def any_spelling(words: Iterable[str]) -> str:
    """A pattern, for Python and JavaScript alike, of the texts that are `folded` to one of `words`."""

    def either(letter: str) -> str:
        if letter.isdigit():
            return f"[{letter}{'₀₁₂₃₄₅₆₇₈₉'[int(letter)]}{'⁰¹²³⁴⁵⁶⁷⁸⁹'[int(letter)]}]"
        return f"[{letter}{letter.upper()}]" if letter.isalpha() else f"[{letter}]"

    gap = r"[\s_.‐-—−-]*"
    spelt = (gap.join(map(either, word)) for word in dict.fromkeys(map(folded, words)))
    return f"{gap}(?:{'|'.join(spelt)}){gap}"


@dataclass(frozen=True)
class Text:
    """A name loses the spaces around it, which nobody can see; prose is kept whole."""

    longest: int
    is_prose: bool = False
    pattern: str | None = None
    pattern_in_words: str = ""

    def checked(self, value: object) -> str:
        text = as_text(value, self.longest)
        if not self.is_prose:
            text = text.strip()
        if self.pattern and not re.fullmatch(self.pattern, text):
            raise Refused(f"{quoted(text)} cannot be used. {self.pattern_in_words}")
        return text

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = self.checked(value)
        return text, text

    def json_schema(self) -> JsonSchema:
        schema = {"type": "string", "maxLength": self.longest}
        return schema | {"pattern": f"^{self.pattern}$"} if self.pattern else schema


class Choice:
    """One of a few words. `spellings` gives each word's other spellings, separated by commas."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self.words = list(spellings)
        self._by_spelling = {
            folded(spelling): word
            for word, others in spellings.items()
            for spelling in [word, *filter(None, others.split(","))]
        }

    @property
    def spellings(self) -> list[str]:
        return list(self._by_spelling)

    def find(self, text: str) -> str | None:
        return self._by_spelling.get(folded(text))

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = as_text(value, LONGEST_TEXT).strip()
        if word := self.find(text):
            return text, word
        match = nearest(text, self.words)
        guess = f" Did you mean {quoted(match)}?" if match else ""
        raise Refused(
            f"{quoted(text)} is not {'one of ' if self.words[2:] else ''}{listed(self.words)}.{guess}"
        )

    def json_schema(self) -> JsonSchema:
        description = f"{listed(self.words)}, in any usual spelling"
        return {"type": "string", "description": description, "example": self.words[0]}


class Flag:
    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        flag = (
            value if isinstance(value, bool) else FLAG_WORDS.get(as_text(value, LONGEST_TEXT).strip().lower())
        )
        if flag is None:
            raise Refused(f"{described(value)} is neither true nor false.")
        return flag, flag

    def json_schema(self) -> JsonSchema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Count:
    most: int = 10**9
    least: int = 0

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if type(value) is int and self.least <= value <= self.most:
            return value, value
        text = as_text(value, LONGEST_TEXT)
        if text.isascii() and text.isdigit() and self.least <= int(text) <= self.most:
            return int(text), int(text)
        if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text.strip()):
            small, large = text.strip().split(".")[0], text.strip().replace(".", "")
            raise Refused(f"{quoted(text)} can be read two ways. Write {large}, or {small}.")
        # No count has decimals, so where commas mark them 1,000 is doubtful, not 1.
        number = read_number(text, Decimals.POINT if reading.decimals is Decimals.POINT else Decimals.MIXED)
        if not number.is_integer() or not self.least <= number <= self.most:
            advice = f"give a whole number from {self.least} to {self.most:,}"
            raise Refused(f"{quoted(text)} is not a count: {advice}.")
        return int(number), int(number)

    def json_schema(self) -> JsonSchema:
        return {"type": "integer", "minimum": self.least, "maximum": self.most}


@dataclass(frozen=True)
class Number:
    """A pure number. One that cannot exceed 1 may be typed as a percentage."""

    least: float = 0.0
    most: float = 1.0
    above_least: bool = False

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = as_text(value, LONGEST_TEXT)
        decimals = Decimals.POINT  # a point is YAML's and JSON's own decimal mark, in any file
        if "," in text:
            reading.pure_numbers.append(text)
            decimals = reading.decimals
        number, rest = split_number(text, decimals)
        if rest == "%" and self.most == 1:
            number = read_number(f"{number / 100:.15g}")
        elif rest:
            raise Refused(f"{quoted(text)} is not a plain number. This field takes no unit.")
        if not self.least <= number <= self.most or (self.above_least and number == self.least):
            start = f"above {self.least:g} and at most" if self.above_least else f"from {self.least:g} to"
            raise Refused(f"{quoted(text)} is out of range: it must be {start} {self.most:g}.")
        return number, number

    def json_schema(self) -> JsonSchema:
        return {"type": "number", "minimum": self.least, "maximum": self.most}


class Measured:
    """A quantity, kept as typed. Tables repeat their quantities, so each text is read once.

    A parsed value that is a plain number is in `unit` once multiplied by `scale`. `words` are the only texts
    that may start with a letter, where the reader has such a list.
    """

    def __init__(
        self,
        reader: Callable[[str, Decimals], object],
        example: str,
        unit: str = "",
        *,
        scale: float = 1,
        words: Choice | None = None,
    ) -> None:
        self.reader = lru_cache(maxsize=16_384)(reader)
        self.example, self.unit, self.scale, self.words = example, unit, scale, words

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = as_text(value, LONGEST_TEXT).strip()
        reading.quantities[path] = text
        return text, self.reader(text, reading.decimals)

    def json_schema(self) -> JsonSchema:
        return {"type": "string", "maxLength": LONGEST_TEXT, "example": self.example}
