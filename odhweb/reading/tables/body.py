"""The rows under the headings, and which of them are data."""

import math
import re
from collections.abc import Callable, Mapping, Sequence

from odhweb.reading.problems import Problem
from odhweb.reading.tables.headings import UNIT_COLUMN, Column, Heading
from odhweb.reading.tables.sheets import Row, Sheet, column_letter, lines_in_words
from odhweb.reading.tables.spelling import Spelling, bare_number
from odhweb.reading.wording import quoted

_TOTAL = re.compile(r"\b(?:(?:sub|grand)?[ -]?totals?|sum|summe|gesamt)\b|^[Σ∑]", re.IGNORECASE)
_ONLY_TOTAL = re.compile(rf"\W*(?:{_TOTAL.pattern})\W*", re.IGNORECASE)


IsWhole = Callable[[Mapping[str, str]], bool]


class Body:
    def __init__(self, sheet: Sheet, headings: Sequence[Heading], columns: Sequence[Column]) -> None:
        self.sheet, self.headings = sheet, headings
        self.numeric = {column.key for column in columns if column.numeric}
        self.problems: list[Problem] = []
        self.notes: list[str] = []
        self._spelling = Spelling(sheet, headings, columns, self.problems, self.notes)
        # Each costs a pass over the table. Past these, a row that may be a total is kept as data.
        self._sums_left = 30

    def read(self, records: Sequence[tuple[int, list[str]]], is_whole: IsWhole) -> list[Row]:
        used = [
            (heading.index, heading.key)
            for heading in self.headings
            if heading.key not in (None, UNIT_COLUMN)
        ]
        headings = [heading.text.casefold() for heading in self.headings]
        rows = [
            Row(line, {str(key): cells[i] for i, key in used if i < len(cells) and cells[i]}, cells)
            for line, cells in records
            if cells[0].casefold() != headings[0]
            or any(a.casefold() != b for a, b in zip(cells, headings, strict=False))
        ]
        self._spelling.unify(rows)
        kept = self._without_totals(rows, is_whole)
        self._spelling.refuse_broken_cells(kept)
        return kept

    def _without_totals(self, rows: Sequence[Row], is_whole: IsWhole) -> list[Row]:
        kept: list[Row] = []
        totals: list[int] = []
        section_start = 0
        for row in rows:
            label = next((cell for cell in row.others if cell and not cell[0].isdigit()), "")
            is_unnamed_last = (
                not label and row is rows[-1] and self.headings[0].text and not is_whole(row.cells)
            )
            if (is_unnamed_last or _TOTAL.search(label[:100])) and self._is_total(
                row, label, kept, section_start, is_whole
            ):
                totals.append(row.line)
                section_start = len(kept)
            else:
                kept.append(row)
        if totals:
            self.notes.append(f"Left out as a total: {lines_in_words(totals)}.")
        return kept

    def _is_total(self, row: Row, label: str, above: Sequence[Row], start: int, is_whole: IsWhole) -> bool:
        """A component may be named `Total loss of vacuum`, so the label alone does not decide."""
        numbers = {key: bare_number(cell) for key, cell in row.cells.items() if key in self.numeric}
        if not is_whole(row.cells) and (_ONLY_TOTAL.fullmatch(label) or not numbers):
            return True
        self._sums_left -= 1
        of = all if is_whole(row.cells) else any
        return self._sums_left > 0 and any(self._sums(numbers, part, of) for part in (above[start:], above))

    def _sums(
        self, numbers: Mapping[str, float | None], rows: Sequence[Row], of: Callable[..., bool]
    ) -> bool:
        agrees = [
            math.isclose(number, sum(bare_number(row.cells.get(key, "")) or 0 for row in rows), rel_tol=0.006)
            for key, number in numbers.items()
            if number is not None
        ]
        return len(rows) > 1 and bool(agrees) and of(agrees)

    def refuse_shifted_rows(self, rows: Sequence[Row], width: int) -> None:
        """An unquoted `11,000` makes two cells, and moves every later one along."""
        if self.sheet.separator in (None, "\t"):
            return
        all_alike = len({len(row.others) for row in rows}) == 1
        for row in rows:
            if len(row.others) > width and (any(row.others[width:]) or not all_alike):
                message = (
                    f"This row runs to column {column_letter(len(row.others) - 1)}, past the headings. "
                    f"Put a cell that holds {quoted(self.sheet.separator)} in quotes."
                )
                self.problems.append(Problem((), message, row.line))
