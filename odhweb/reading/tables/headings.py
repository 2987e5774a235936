"""Which row holds a table's headings, and which column each of them names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

from odhweb.reading.numbers import plain_signs
from odhweb.reading.problems import Refused
from odhweb.reading.tables.sheets import Sheet, column_letter
from odhweb.reading.units import read_unit
from odhweb.reading.wording import quoted

# The key of a column that holds the unit of the column before it.
UNIT_COLUMN = "unit_of_previous"
WEAK = 100
_ROWS_SEARCHED = 60
_CELLS_SEARCHED = 600
_LONGEST_HEADING = 100
_LONGEST_UNIT = 30
_WORDS_IN_A_UNIT = 5


@dataclass(frozen=True)
class Column:
    """A column that a reader wants.

    `names` are its other usual headings, best first and separated by commas. One that starts with `?`
    often means something else, and gives way to any better heading. `pattern` is a last resort.
    A fault in a column that is `only_compared` refuses nothing. In one that `is_share`, a cell formatted
    as a percentage is read as it is shown.
    """

    key: str
    title: str
    names: str = ""
    required: bool = False
    numeric: bool = False
    takes_unit: bool = False
    pattern: str | None = None
    only_compared: bool = False
    is_share: bool = False


@dataclass(frozen=True)
class Heading:
    """A column of the file. `key` is None where it is ignored."""

    index: int
    text: str
    key: str | None = None
    unit: str = ""

    @property
    def label(self) -> str:
        return quoted(self.text) if self.text else f"column {column_letter(self.index)}"


@dataclass(frozen=True)
class Match:
    rank: int
    column: Column
    unit: str


@dataclass(frozen=True)
class Header:
    """`end` is the position in the sheet's rows of the first row after the headings."""

    start: int
    end: int
    texts: list[str]
    fit: int


_BRACKETED = re.compile(r"(?P<name>[^(\[{]*)[(\[{](?P<unit>.*)[)\]}][\s*:]*")
_OF_ONE_ITEM = re.compile(r"\b(?:each|(?:per|of one|of each) (?:item|unit|component|piece))\b", re.IGNORECASE)
_OF_A_GROUP = re.compile(r"total|group|sum|combined|\ball\b|\bn ?[x*]|[x*] ?n\b|Σ", re.IGNORECASE)
_SYMBOL = re.compile(r"(?![nσ])\w[i]?")
# What may stand beside a unit: its phase, its pressure, and the 24 of `lb/24 h`.
_UNIT_WORDS = re.compile(
    r"\b(?:liquid|liq|gas|fraction)\b|(?: at|@) ?\d.*|(?:(?<=/)(?<!\b\d/)|(?<=per)) ?\d+ ?(?=[^\W\de])",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"(?:(?<=[^\W\d]{3})|(?<=[)\]]))[¹²³⁴-⁹]+(?=$| ?[(\[,])")


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|#", text.casefold())


@lru_cache(maxsize=16)
def _by_name(columns: tuple[Column, ...]) -> dict[str, list[tuple[int, Column]]]:
    index: dict[str, list[tuple[int, Column]]] = {}
    for column in columns:
        for rank, name in enumerate([column.title, column.key, *filter(None, column.names.split(","))]):
            index.setdefault("".join(_words(name)), []).append((rank + WEAK * ("?" in name), column))
    return index


def is_unit(text: str) -> bool:
    if len(text) > _LONGEST_UNIT:
        return False
    try:
        return bool(read_unit(_UNIT_WORDS.sub(" ", text).strip()).dimension) or text.lower() == "fraction"
    except Refused:
        return False


def _readings(text: str) -> list[tuple[str, str]]:
    """The ways to cut a heading into a name and a unit, likeliest first."""
    text = plain_signs(_FOOTNOTE.sub("", text)).replace("_", " ")
    text = _OF_ONE_ITEM.sub("", text).replace("()", "").strip()
    if bracketed := _BRACKETED.fullmatch(text):
        unit = bracketed["unit"].strip(" ,").removeprefix("in ") or bracketed["unit"]
        with_unit = [] if _OF_A_GROUP.search(unit) else [(bracketed["name"], unit.strip())]
        return with_unit if is_unit(unit) else [(text, ""), *with_unit]
    readings = []
    for gap in reversed(list(re.finditer(r"[ ,:]+(?:in )?|(?=[/%])", text))[-_WORDS_IN_A_UNIT:]):
        rest = text[gap.end() :]
        if is_unit(rest) and not text[: gap.start()].endswith(("/", "%")):
            # In `Rate / h^-1` the stroke only sets the unit apart.
            readings.append((text[: gap.start()], rest.lstrip("/ ") if "^-" in rest else rest))
    return [*readings, (text, "")] if "%" in text else [(text, ""), *readings]


@lru_cache(maxsize=4096)
def matches(text: str, columns: tuple[Column, ...]) -> list[Match]:
    if not text or len(text) > _LONGEST_HEADING or text[0].isdigit():
        return []
    index, readings = _by_name(columns), _readings(text)
    for without_symbol in (False, True):
        for name, unit in readings:
            for words in _without_symbol(_words(name)) if without_symbol else [_words(name)]:
                found = [
                    Match(rank, column, unit if column.numeric else "")
                    for rank, column in index.get("".join(words), [])
                    if column.takes_unit or not re.search(r"\d", unit)
                ]
                if found:
                    return found
    spelled = " ".join(_words(plain_signs(text)))
    unit = "%" if "%" in text else ""
    return [Match(WEAK, c, unit) for c in columns if c.pattern and re.search(c.pattern, spelled)]


def _without_symbol(words: list[str]) -> list[list[str]]:
    """Old sheets head a column with its symbol too, as in `P fail rate`."""
    if len(words) < 2:
        return []
    return [
        rest for symbol, rest in ((words[0], words[1:]), (words[-1], words[:-1])) if _SYMBOL.fullmatch(symbol)
    ]


def _fit(texts: Sequence[str], columns: tuple[Column, ...]) -> int:
    return len({found[0].column.key for text in texts if (found := matches(text, columns))})


def _has_number(cells: Sequence[str]) -> bool:
    return any(cell[:1].isdigit() and not is_unit(plain_signs(cell)) for cell in cells)


def find_header(sheet: Sheet, columns: tuple[Column, ...]) -> Header | None:
    """The first row that names the most columns. Headings may go on in a second row, and have units below."""
    rows = [cells for _, cells in sheet.rows[: _ROWS_SEARCHED + 2]]
    best, searched = None, 0
    for start, texts in enumerate(rows[:_ROWS_SEARCHED]):
        searched += sum(map(bool, texts))
        if searched > _CELLS_SEARCHED:
            break
        header = Header(start, start + 1, texts, _fit(texts, columns))
        below = _unmerged(rows, start + 1)
        if any(below) and not _has_number(texts) and not _has_number(below) and not _is_unit_row(below):
            joined = [f"{upper} {lower}".strip() for upper, lower in zip_longest(texts, below, fillvalue="")]
            if (fit := _fit(joined, columns)) > max(header.fit, _fit(rows[start + 1], columns)):
                header = Header(start, start + 2, joined, fit)
        if header.fit >= 2 and (best is None or header.fit > best.fit):
            best = header
        if best and start >= best.end and _has_number(texts) and best.fit >= 3:
            break  # the data has begun, and a table further down must not hide it
    if best and _is_unit_row(units := _unmerged(rows, best.end)):
        pairs = zip_longest(best.texts, units, fillvalue="")
        texts = [_with_unit(text, _bare(unit)) for text, unit in pairs]
        return Header(best.start, best.end + 1, texts, best.fit)
    return best


def _unmerged(rows: Sequence[list[str]], index: int) -> list[str]:
    """The row without the headings that are merged down into it."""
    pairs = zip_longest(rows[index], rows[index - 1], fillvalue="") if index < len(rows) else ()
    return [cell if cell != above or cell[:1].isdigit() else "" for cell, above in pairs]


def _with_unit(heading: str, unit: str) -> str:
    is_known = any(unit.lower() == own.lower() for _, own in _readings(heading[:_LONGEST_HEADING]))
    return f"{heading} ({unit})" if is_unit(unit) and not is_known else heading


def _bare(unit: str) -> str:
    unit = plain_signs(unit[:_LONGEST_HEADING])
    return unit[1:-1].strip() if unit[:1] in "([" and unit[-1:] in ")]" else unit


def _is_unit_row(cells: Sequence[str]) -> bool:
    units = [
        _bare(cell) for cell in cells if _bare(cell).lower() not in ("", "-", "unit", "units", "pcs", "ea")
    ]
    return bool(units) and all(map(is_unit, units))
