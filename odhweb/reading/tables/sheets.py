"""A sheet of cells, whatever kind of file it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from odhweb.reading.wording import listed

MAX_ROWS = 10_500  # 10,000 of data, and room for titles, sections and totals
MAX_COLUMNS = 100
MAX_CELLS = 400_000  # of one sheet of a workbook
MAX_SHEETS = 100
TOO_MANY_ROWS = "The table has more than 10,000 rows, which is the limit."
TOO_MANY_CELLS = f"The sheet has more than {MAX_CELLS:,} cells, which is the limit."
TOO_MANY_COLUMNS = f"The table has more than {MAX_COLUMNS} columns, which is the limit."


class Stored(str):
    """A number that a workbook holds as a number, so that no decimal mark is in doubt."""

    __slots__ = ()


class Formatted(Stored):
    """A stored number that is shown with a unit, or in percent."""

    unit: str
    is_percent: bool

    def __new__(cls, number: str, unit: str = "", is_percent: bool = False) -> "Formatted":
        cell = super().__new__(cls, number)
        cell.unit, cell.is_percent = unit, is_percent
        return cell


class Broken(str):
    """A cell that holds an error, or a formula with no value. The text is the cause."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    """`rows` pairs each row that is not empty with its line, from 1. A sheet with a `fault` has none."""

    name: str
    rows: list[tuple[int, list[str]]]
    separator: str | None = None
    is_hidden: bool = False
    fault: str | None = None
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Row:
    """`cells` has no blank ones. `others` are all of the row's cells, as the file has them."""

    line: int
    cells: dict[str, str]
    others: Sequence[str] = ()


def lines_in_words(lines: Sequence[int]) -> str:
    shown = [*map(str, lines[:12]), *([f"{len(lines) - 12:,} more"] if lines[12:] else [])]
    return f"row{'s' if lines[1:] else ''} {listed(shown, 'and')}"


def column_letter(index: int) -> str:
    """As a spreadsheet names it: 0 is A, and 26 is AA."""
    first, last = divmod(index, 26)
    return (column_letter(first - 1) if first else "") + chr(ord("A") + last)
