"""One table of the report. The page, the PDF and the workbook all show these."""

from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from assessments.display.figures import phi_text
from odhweb.reading.writing import Cell

Row = list[Cell]
# A spreadsheet takes an empty cell for 0, and no class must never read as class 0.
NO_CLASS = "none"
MOST_SHOWN = 200


@dataclass(frozen=True, slots=True)
class Table:
    """`title` also names a sheet, so it has at most 31 characters. `answer` is its line of the summary."""

    title: str
    answer: str
    method: str
    # Each with its share of the width on paper, from 1 to 8.
    columns: dict[str, int]
    rows: list[Row]

    @property
    def shown(self) -> list[list[str]]:
        return [[_text(cell) for cell in row] for row in self.rows[:MOST_SHOWN]]

    @property
    def unshown(self) -> int:
        return max(0, len(self.rows) - MOST_SHOWN)


def local(moment: datetime) -> datetime:
    """As a spreadsheet holds a time: with no zone."""
    return timezone.make_naive(moment).replace(second=0, microsecond=0)


def _text(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if isinstance(cell, float):
        return phi_text(cell, 2) if 0 < cell < 0.01 else f"{cell:,.1f}" if cell >= 1 else f"{cell:.2g}"
    return "" if cell is None else str(cell)
