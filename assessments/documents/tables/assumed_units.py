"""The unit of a column that gives none. The custom is assumed only where nothing speaks against it."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from odhweb.reading.display import System
from odhweb.reading.numbers import plain_signs, split_number
from odhweb.reading.periods import starts_with_frequency_word
from odhweb.reading.problems import Refused
from odhweb.reading.tables import Table
from odhweb.reading.units import ratio
from odhweb.reading.wording import quoted

_LONGEST_REMARK = 500


@dataclass(frozen=True, slots=True)
class Custom:
    """`others` finds another unit of the same kind in a heading, a title or a footnote."""

    unit: str
    in_words: str
    others: re.Pattern[str]
    example: str


CUSTOMS = {
    "failure_rate": Custom(
        "/h",
        "per hour (/h)",
        re.compile(r"(?:/ ?|\bper )(?:y|yr|years?|a|annum|demand|million|10\S*|1e\S+)\b|\bannual|\bFITs?\b"),
        "/yr",
    ),
    "leak": Custom(
        "scfm",
        "in scfm",
        re.compile(
            r"(?<![a-z])(?:k?g|lbs?|[ns]?m\^?3|[ns]?l|lit(?:er|re)s?|gal(?:lons?)?|(?:kilo)?grams?|pounds?)"
            r" ?(?:/ ?|per )(?:s|sec(?:ond)?|min(?:ute)?|h|hr|hour|day)\b"
            r"|\b(?:[ns]?lp[mh]|slm|gp[mh]|s?cfh|sccm)\b|\bmass (?:flow|rate|leak)",
            re.IGNORECASE,
        ),
        "g/s",
    ),
}


def against_custom(table: Table, key: str, system: System) -> str | None:
    """Why the custom cannot be assumed for this column, if it cannot."""
    custom, heading = CUSTOMS[key], table.heading_of(key)
    data = {row.line for row in table.rows if key in row.cells}
    titles = [heading.text] if heading else []
    # A line of several cells lists the room's figures, or is the headings.
    for line, cells in table.sheet.rows:
        filled = [] if line in data else [cell for cell in cells if cell]
        titles += filled if len(filled) <= 2 else []
    for title in titles:
        if custom.others.search(plain_signs(title[:_LONGEST_REMARK]).replace("_", " ")):
            return f"{quoted(title)} speaks of another"
    return "this site works in SI units" if system == "si" and key == "leak" else None


def has_other_unit(cells: Collection[str], assumed: str) -> bool:
    return any(_has_other_unit(cell, assumed) for cell in cells)


def _has_other_unit(cell: str, assumed: str) -> bool:
    if starts_with_frequency_word(cell):
        return True
    try:
        unit = split_number(cell)[1]
    except Refused:
        return False
    try:
        return bool(unit) and ratio(unit, assumed) != 1
    except Refused:
        return True
