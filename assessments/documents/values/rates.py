"""Failure rates and unavailabilities: typed, or a key of the library. Their dimensions are checked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from assessments.calculation.inputs import FailureRate
from assessments.documents.values.scalars import Number, as_text
from assessments.documents.values.shapes import JsonSchema, Reading
from odhweb.reading.numbers import Decimals, split_number
from odhweb.reading.periods import starts_with_frequency_word
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.quantities import RateUnit, read_rate
from odhweb.reading.wording import quoted, suggestion

Library = Mapping[str, str]
LONGEST_KEY = 200
RATE_IN_WORDS: dict[RateUnit, str] = {
    "per_hour": "a rate per hour",
    "per_demand": "a rate per demand",
    "per_metre_hour": "a rate per length",
    "per_hour_d_over_t": "a weld rate, per diameter over wall thickness",
}
# A key may start with its edition's year, as in 2026-site/bayonet/leak.
_LOOKS_LIKE_KEY = re.compile(r"[^\W\d_]|\d+[-_][^\W\d_]\S*/")


@lru_cache(maxsize=16_384)
def typed_rate(text: str, decimals: Decimals = Decimals.POINT, key: str | None = None) -> FailureRate:
    return FailureRate(*read_rate(text, decimals), key)


def is_key(text: str, library: Library) -> bool:
    return text in library or bool(_LOOKS_LIKE_KEY.match(text) and not starts_with_frequency_word(text))


def _rate(text: str, path: KeyPath, reading: Reading) -> FailureRate:
    if not is_key(text, reading.library):
        reading.quantities[path] = text
        return typed_rate(text, reading.decimals)
    if text not in reading.library:
        advice = suggestion(text, list(reading.library)) if "/" in text else ""
        raise Refused(f"{quoted(text)} is neither a number nor a key of the failure-rate library.{advice}")
    reading.library_used[text] = reading.library[text]
    reading.library_keys[path] = text
    return typed_rate(reading.library[text], Decimals.POINT, text)


@dataclass(frozen=True)
class Rate:
    """A row's rate, or with `is_tested` that of a periodically tested safeguard."""

    is_tested: bool = False

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = as_text(value, LONGEST_KEY).strip()
        rate = _rate(text, path, reading)
        if self.is_tested and rate.unit != "per_hour":
            advice = " Give it as the unavailability itself." if rate.unit == "per_demand" else ""
            raise Refused(
                f"{quoted(text)} is {RATE_IN_WORDS[rate.unit]}, "
                f"but a test interval needs a rate per hour.{advice}"
            )
        return text, rate

    def json_schema(self) -> JsonSchema:
        description = "A rate with its unit, or a key of the failure-rate library"
        return {"type": "string", "maxLength": LONGEST_KEY, "description": description, "example": "1e-8 /h"}


class Probability:
    """An unavailability given as one value: a number, or the key of a rate per demand."""

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = as_text(value, LONGEST_KEY).strip()
        from_library = is_key(text, reading.library)
        if from_library:
            rate = _rate(text, path, reading)
        elif not text[:1].isalpha() and split_number(text)[1] in ("", "%"):
            return Number().read(text, path, reading)
        else:
            reading.pure_numbers.append(text)
            rate = typed_rate(text, reading.decimals)
        if rate.unit == "per_hour":
            raise Refused(
                f"{quoted(text)} is a rate per hour, and an unavailability is a probability. Add how often "
                f"the item is tested, as in {{failure_rate: {text}, test_interval: 1 month}}."
            )
        if rate.unit != "per_demand":
            raise Refused(
                f"{quoted(text)} is {RATE_IN_WORDS[rate.unit]}, not a probability of failing on demand."
            )
        return (text, rate) if from_library else (rate.value, rate.value)

    def json_schema(self) -> JsonSchema:
        key = {"type": "string", "maxLength": LONGEST_KEY, "description": "The key of a rate per demand"}
        return {"anyOf": [Number().json_schema(), key]}


class LibraryValue:
    """A rate that the document carries with it. It must agree with the site's, where that has the key."""

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        text = as_text(value, LONGEST_KEY).strip()
        carried, own_text = typed_rate(text), reading.library.get(str(path[-1]), text)
        own = typed_rate(own_text)
        if own.unit != carried.unit or f"{own.value:.11e}" != f"{carried.value:.11e}":
            raise Refused(
                f"The document has {text} for this key, but this site's library has {own_text}. "
                "Remove the entry to use the site's value, or type the rate in its rows."
            )
        return text, text

    def json_schema(self) -> JsonSchema:
        return {"type": "string", "maxLength": LONGEST_KEY, "example": "4e-7 /h"}
