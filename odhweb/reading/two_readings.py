"""A text that can be read in two ways, and the one kind that any quantity can have: its decimal mark."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from odhweb.reading.numbers import decimal_marks, plain_signs, reads_either_way
from odhweb.reading.problems import Choice, Undecided
from odhweb.reading.units import names_metric_unit
from odhweb.reading.wording import quoted

WHICH_NUMBER = "Does {} have decimals, or thousands?"
_EITHER_WAY = re.compile(r"(?<![\d.,^])([1-9]\d{0,2})([.,])(\d{3})(?![\d.,]| ?[eE][+-]?\d| ?[xX*] ?10\^)")
_SCIENTIFIC = re.compile(r"[\d.,]+ ?(?:[eE] ?[+-]?\d|[xX*] ?10(?: ?\^|-\d))")
# Up to the end of the first unit, past any further sides of a box.
_NEXT_UNIT = re.compile(r"[^a-zμ]*(?:x[^a-zμ]*)*(?:(?:cubic|cu|square|sq|std|standard|normal)[ .]+)*[a-zμ]*")
# All the world has these, and nobody gives them to three decimals: only a point is in doubt.
_TIME_OR_COUNT = re.compile(
    r" ?(?:$|(?:[shdy]|fit|(?:sec|second|min|minute|hour|hr|day|wk|week|mo|month|year|yr|demand)s?)\b)"
)


@dataclass(frozen=True, slots=True)
class TwoReadings:
    """`question` has a blank for the text. Readings that are `is_slight` differ by a few per cent."""

    question: str
    taken: Choice
    other: Choice
    is_slight: bool = False

    @property
    def choices(self) -> tuple[Choice, Choice]:
        """The one with more gas first, where there is one."""
        return (self.taken, self.other) if self.question == WHICH_NUMBER else (self.other, self.taken)

    def asked_of(self, text: str) -> str:
        return self.question.format(quoted(text))


def number_choices(text: str) -> tuple[Choice, Choice]:
    """With decimals, and with thousands.

    >>> [(each.label, each.typed) for each in number_choices("153,600 m3")]
    [('153.6 m3', '153,6 m3'), ('153600 m3', '153600 m3')]
    """
    thousands = _EITHER_WAY.sub(r"\1\3", plain_signs(text))
    return Choice(_as_decimals(text, "."), _as_decimals(text)), Choice(thousands, thousands)


def _as_decimals(text: str, mark: str = "") -> str:
    def respell(number: re.Match[str]) -> str:
        decimals = number[3].rstrip("0")
        return f"{number[1]}{(mark or number[2]) if decimals else ''}{decimals}{'0' * (len(decimals) == 3)}"

    return _EITHER_WAY.sub(respell, plain_signs(text))


@lru_cache(maxsize=16_384)
def decimal_readings(text: str) -> TwoReadings | None:
    """Of `1.000 L`, `153,600 m3` or `125.000 h`. Those who write US units mark decimals with a point."""
    for found in _EITHER_WAY.finditer(plain_signs(text)) if reads_either_way(text) else ():
        is_point, unit = found[2] == ".", found.string[found.end() :].lower()
        if names_metric_unit(_NEXT_UNIT.findall(unit)[0]) or (is_point and _TIME_OR_COUNT.match(unit)):
            small, large = number_choices(text)
            return TwoReadings(WHICH_NUMBER, *((small, large) if is_point else (large, small)))
    return None


def require_one_reading(text: str) -> None:
    """For a number that is stored without its text."""
    if both := decimal_readings(text):
        raise Undecided(both.asked_of(text), both.choices)


def shows_a_decimal_mark(texts: Iterable[str]) -> bool:
    """Rates are copied from handbooks, so the point of 1.2e-6 says nothing of their author."""
    return bool(decimal_marks(_SCIENTIFIC.sub("", plain_signs(text)) for text in texts))
