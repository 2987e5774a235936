"""Dates as people type them. 03/04/2021 is two dates, and is read only where the order is known."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Literal

from odhweb.reading.numbers import plain_signs
from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

Order = Literal["day-first", "month-first"]

# In English, German, French, Spanish and Italian, without accents. The first three letters will do.
_MONTHS = [
    "january januar janner janvier enero gennaio",
    "february februar fevrier febrero febbraio",
    "march marz maerz mrz mars marzo",
    "april avril abril aprile",
    "may mai mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august aout agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember decembre diciembre dicembre",
]
# As spreadsheets read a year of two digits.
_FIRST_SHORT_YEAR = 1969
_TIME = re.compile(r"[T ,]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[AP]M|Z|[+-]\d\d:?\d\d)?$", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[日일]?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|°)?"
_IN_WORDS = [
    re.compile(rf"{_DAY}[-./ ]+(?:de )?(?P<month>[a-z]{{3,10}})[-.,/ ]+(?:del? )?(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"(?P<month>[a-z]{{3,9}})[-. ]+{_DAY}[-, ]+(?P<year>\d{{4}})"),
]
_LONGEST = 60


def _plain(text: str) -> str:
    plain = _TIME.sub("", plain_signs(text[:_LONGEST]).strip()).lower()
    return plain.translate(str.maketrans("äéû", "aeu"))


def order_shown_by(texts: Iterable[str]) -> Order | None:
    """
    >>> order_shown_by(["03/04/2021", "25/04/2024"]), order_shown_by(["03/04/2021"])
    ('day-first', None)
    """
    shown = {
        _own_order(found)
        for text in texts
        if (found := _YEAR_LAST.fullmatch(_plain(text))) and found[2] != "."
    }
    shown.discard(None)
    return shown.pop() if len(shown) == 1 else None


def _own_order(found: re.Match[str]) -> Order | None:
    if int(found[1]) > 12:
        return "day-first"
    return "month-first" if int(found[3]) > 12 else None


def read_date(text: str, order: Order | None = None) -> date:
    """
    >>> {read_date(text) for text in ("2021-03-04", "4.3.2021", "4 March 2021", "Mar 4, 2021")}
    {datetime.date(2021, 3, 4)}
    """
    year, month, day = _parts(text, order)
    try:
        if 1900 <= year <= 9998:
            return date(year, month, day)
    except ValueError:
        pass
    raise Refused(f"{quoted(text)} is no day of the calendar, read as day {day} of month {month} of {year}.")


def _parts(text: str, order: Order | None) -> tuple[int, int, int]:
    plain = _plain(text)
    if found := _YEAR_FIRST.fullmatch(plain):
        return int(found[1]), int(found[2]), int(found[3])
    if found := _YEAR_LAST.fullmatch(plain):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        # Those who write points put the day first.
        order = order or _own_order(found) or ("day-first" if found[2] == "." or first == second else None)
        if order is None:
            raise Refused(
                f"{quoted(text)} may have the day or the month first. Write it year first, as in 2021-03-25."
            )
        return (year, second, first) if order == "day-first" else (year, first, second)
    for pattern in _IN_WORDS:
        if found := pattern.fullmatch(plain):
            months = [
                number for number, names in enumerate(_MONTHS, 1) if f" {found['month']}" in f" {names}"
            ]
            year = int(found["year"])
            if len(found["year"]) == 2:
                year = _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % 100
            if len(months) == 1:
                return year, months[0], int(found["day"])
    raise Refused(f"{quoted(text)} is not a date with its whole year. Write it as in 2021-03-25.")
