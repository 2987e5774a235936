"""What number formats and raised text mean, in any kind of workbook."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from odhweb.reading.numbers import plain_signs
from odhweb.reading.tables.headings import is_unit

Position = tuple[int, int]
Runs = Iterable[tuple[str, bool]]  # pieces of a cell's text, and whether each is raised

NO_VALUE = (
    "The cell holds a formula that was never calculated. Open the workbook in a spreadsheet program, "
    "recalculate it and save it."
)
STRUCK = "The cell's text is struck out, in whole or in part. Delete what no longer holds, or restore it."
SHOWS_ANOTHER = (
    "The cell's number format may show another number or unit than the cell holds. "
    "Give it a plain format, and type the value with its unit."
)


@dataclass(frozen=True, slots=True)
class NumberFormat:
    """`is_percent`: the cell shows a hundred times its value, with a % that is not part of `unit`."""

    unit: str = ""
    is_percent: bool = False
    is_misleading: bool = False


@dataclass
class Markup:
    """Rows and columns count from 0. `merged` holds the top row, the bottom row and the column."""

    causes: dict[Position, str] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    formats: dict[Position, NumberFormat] = field(default_factory=dict)
    texts: dict[Position, str] = field(default_factory=dict)
    footnoted: list[Position] = field(default_factory=list)
    struck: list[Position] = field(default_factory=list)

    def add_raised(self, position: Position, runs: Runs) -> None:
        text = ""
        for is_raised, pieces in groupby(runs, key=lambda run: run[1]):
            piece = "".join(piece for piece, _ in pieces)
            if is_raised and text.strip() and _FOOTNOTE.fullmatch(piece.strip()):
                self.footnoted.append(position)
                text += " " * piece.endswith(" ")
            else:
                text += _raised(piece, text) if is_raised else piece
        self.texts[position] = text.strip()


def error(code: str) -> str:
    return f"The cell holds the error {code[:20]}." if code else "The cell holds an error."


_FOOTNOTE = re.compile(r"[a-zA-Z]|[*†‡§]+|[(\[]?\w{1,2}[)\]]")
_SUPERSCRIPTS = str.maketrans("+-0123456789", "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _raised(piece: str, before: str) -> str:
    """In a form that cannot run into the number before it."""
    plain = plain_signs(piece).replace(" ", "")
    if not re.search(r"\d", plain) or re.search(r"\d[eE]$", before):
        return piece
    raised = plain.translate(_SUPERSCRIPTS) if re.fullmatch(r"[+-]?\d+", plain) else f"^({plain})"
    return raised + " " * piece.endswith(" ")


_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|(?P<condition>\[[<>=][^\]]*\])'
    r"|\[[^\]]*\]|[_*].|(?P<digits>(?:general|[0#?](?:[\d#?.,/]|e[+-])*))|(?P<sign>.)",
    re.IGNORECASE | re.DOTALL,
)


@lru_cache(maxsize=1024)
def read_format(code: str) -> NumberFormat | None:
    """An Excel format code, as it shows a positive number. None where it adds nothing to the value.

    >>> read_format('0.0" g/s"').unit, read_format("#,##0.00")
    ('g/s', None)
    """
    sections: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code):
        if token["sign"] == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    first = _section(sections[0])
    is_conditional = any(token["condition"] for section in sections for token in section)
    if is_conditional and any(_section(section) != first for section in sections[1:3]):
        return NumberFormat(is_misleading=True)
    return first


def _section(tokens: list[re.Match[str]]) -> NumberFormat | None:
    places = [index for index, token in enumerate(tokens) if token["digits"]]
    if not places:
        return None
    if tokens[places[-1]]["digits"].endswith(","):  # each comma divides by a thousand
        return NumberFormat(is_misleading=True)
    before, after = (
        "".join(t["quoted"] or t["escaped"] or t["currency"] or (t["sign"] or "").strip("%") for t in part)
        for part in (tokens[: places[0]], tokens[places[-1] + 1 :])
    )
    return format_of(before, after, is_percent=any(token["sign"] == "%" for token in tokens))


def format_of(before: str, after: str, *, is_percent: bool) -> NumberFormat | None:
    """From the text that a format puts around the number."""
    before, after = plain_signs(before).strip(" :="), plain_signs(after)
    if re.match(r"(?:[eE][+-]?|[xX*] ?)?\d(?! ?/)", after):
        return NumberFormat(is_misleading=True)
    unit = after if re.search(r"[^\W_]|[%\"']", after) else before if before and is_unit(before) else ""
    return NumberFormat(unit, is_percent) if unit or is_percent else None
