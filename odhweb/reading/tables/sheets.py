"""A sheet of cells, whatever kind of file it came from."""

from dataclasses import dataclass, field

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


def column_letter(index: int) -> str:
    """As a spreadsheet names it: 0 is A, and 26 is AA."""
    first, last = divmod(index, 26)
    return (column_letter(first - 1) if first else "") + chr(ord("A") + last)
