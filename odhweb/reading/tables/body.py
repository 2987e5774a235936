"""The rows under the headings: which of them are data, and their numbers in one spelling."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from odhweb.reading.numbers import Decimals, decimal_marks, plain_spelling, read_number, reads_either_way
from odhweb.reading.problems import Problem, Refused
from odhweb.reading.tables.headings import UNIT_COLUMN, Column, Heading
from odhweb.reading.tables.sheets import Broken, Sheet, Stored, column_letter
from odhweb.reading.wording import listed, quoted

NOTHING = {"-", "--", "–", "—", "n/a", "na", "n.a.", "none"}
_TOTAL = re.compile(r"\b(?:(?:sub|grand)?[ -]?totals?|sum|summe|gesamt)\b|^[Σ∑]", re.IGNORECASE)
_ONLY_TOTAL = re.compile(rf"\W*(?:{_TOTAL.pattern})\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    """`cells` has no blank ones. `others` are all of the row's cells, as the file has them."""

    line: int
    cells: dict[str, str]
    others: Sequence[str] = ()


IsWhole = Callable[[Mapping[str, str]], bool]


@lru_cache(maxsize=16_384)
def bare_number(cell: str) -> float | None:
    try:
        return read_number(cell)
    except Refused:
        return None


def lines_in_words(lines: Sequence[int]) -> str:
    shown = [*map(str, lines[:12]), *([f"{len(lines) - 12:,} more"] if lines[12:] else [])]
    return f"row{'s' if lines[1:] else ''} {listed(shown, 'and')}"


class Body:
    def __init__(self, sheet: Sheet, headings: Sequence[Heading], columns: Sequence[Column]) -> None:
        self.sheet, self.headings = sheet, headings
        self.numeric = {column.key for column in columns if column.numeric}
        self.measured = {column.key for column in columns if column.takes_unit}
        self.only_compared = {column.key for column in columns if column.only_compared}
        self.problems: list[Problem] = []
        self.notes: list[str] = []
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
        self._respell(rows)
        self._add_units(rows)
        return self._without_totals(rows, is_whole)

    def _decimals(self, typed: set[str]) -> Decimals:
        marks = decimal_marks(typed)
        if marks == {","}:
            return Decimals.COMMA_LOCALE if self.sheet.separator else Decimals.COMMA
        # Semicolons are the separator of the countries that write decimal commas.
        return (
            Decimals.MIXED if "," in marks or (not marks and self.sheet.separator == ";") else Decimals.POINT
        )

    def _respell(self, rows: Sequence[Row]) -> None:
        places = [(row, key, cell) for row in rows for key, cell in row.cells.items() if key in self.numeric]
        typed = {cell for _, _, cell in places if type(cell) is str and not cell[0].isalpha()}
        decimals = self._decimals(typed)
        doubtful = {cell for cell in typed if reads_either_way(cell)}
        to_respell = doubtful | {cell for cell in typed if "," in cell or decimals is not Decimals.POINT}
        for row, key, cell in places:
            if cell.lower() in NOTHING:
                del row.cells[key]
            elif type(cell) is Stored:
                # A quantity is kept as text, and 1.125 would be in doubt in a document with decimal commas.
                if key in self.measured and reads_either_way(cell):
                    row.cells[key] = Stored(f"{cell}0")
            elif cell in to_respell and (
                key in self.measured or "," in cell or decimals is not Decimals.POINT
            ):
                try:
                    row.cells[key] = plain_spelling(cell, decimals)
                except Refused as refusal:
                    self._refuse(row, key, str(refusal))
        self._note_decimals(decimals, typed, doubtful)

    def _note_decimals(self, decimals: Decimals, typed: set[str], doubtful: set[str]) -> None:
        if decimals in (Decimals.COMMA, Decimals.COMMA_LOCALE):
            self.notes.append("The table uses decimal commas.")
        if doubtful and (decimals is not Decimals.POINT or not decimal_marks(typed)):
            with suppress(Refused):
                reading = plain_spelling(min(doubtful), decimals)
                self.notes.append(
                    f"{quoted(min(doubtful))} was read as {reading}, and numbers like it likewise."
                )

    def _add_units(self, rows: Sequence[Row]) -> None:
        for before, heading in zip(self.headings, self.headings[1:], strict=False):
            if heading.key == UNIT_COLUMN and (key := before.key):
                for row in rows:
                    unit = "".join(row.others[heading.index : heading.index + 1])
                    if unit and key in row.cells and bare_number(row.cells[key]) is not None:
                        row.cells[key] = f"{row.cells[key]} {unit}"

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

    def refuse_broken_cells(self, rows: Sequence[Row]) -> None:
        for row in rows:
            for key in [key for key, cell in row.cells.items() if isinstance(cell, Broken)]:
                self._refuse(row, key, str(row.cells[key]))

    def _refuse(self, row: Row, key: str, message: str) -> None:
        del row.cells[key]
        if key not in self.only_compared:
            label = next(heading.label for heading in self.headings if heading.key == key)
            self.problems.append(Problem((label,), message, row.line))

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
