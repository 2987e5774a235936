"""A table's numbers in one spelling, with the units that their formats or neighbours give them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from odhweb.reading.numbers import (
    LONGEST_TEXT,
    Decimals,
    decimal_marks,
    plain_signs,
    plain_spelling,
    read_number,
    reads_either_way,
    without_powers,
)
from odhweb.reading.periods import starts_with_frequency_word
from odhweb.reading.problems import Problem, Refused
from odhweb.reading.tables.headings import UNIT_COLUMN, Column, Heading
from odhweb.reading.tables.sheets import Broken, Formatted, Row, Sheet, Stored, lines_in_words
from odhweb.reading.units import names_metric_unit
from odhweb.reading.wording import quoted

NOTHING = {"-", "--", "–", "—", "n/a", "na", "n.a.", "none"}
_RAISED_AFTER_NUMBER = re.compile(r"(?<![\w.,^])(?!10 ?\^)[\d.,]+(?:[eE][+-]?\d+)? ?\^")

_Place = tuple[Row, str, str]  # a row, a column's key and the cell there


@lru_cache(maxsize=16_384)
def bare_number(cell: str) -> float | None:
    try:
        return read_number(cell)
    except Refused:
        return None


def is_quantity(cell: str) -> bool:
    """Whether its digits are numbers, and not part of a word or a library key."""
    return not cell[0].isalpha() or starts_with_frequency_word(cell) or cell[:2].lower() in ("cv", "kv")


def _has_raised_mark(cell: str) -> bool:
    return not cell.isascii() and bool(_RAISED_AFTER_NUMBER.search(plain_signs(cell[:LONGEST_TEXT])))


class Spelling:
    """Changes rows in place, and adds to the `problems` and `notes` that it is given."""

    def __init__(
        self,
        sheet: Sheet,
        headings: Sequence[Heading],
        columns: Sequence[Column],
        problems: list[Problem],
        notes: list[str],
    ) -> None:
        self.separator, self.problems, self.notes = sheet.separator, problems, notes
        self.headings = {heading.key: heading for heading in reversed(headings)}
        self.numeric = {column.key for column in columns if column.numeric}
        self.measured = {column.key for column in columns if column.takes_unit}
        self.shares = {column.key for column in columns if column.is_share}
        self.only_compared = {column.key for column in columns if column.only_compared}
        self.unit_columns = {
            before.key: heading.index
            for before, heading in pairwise(headings)
            if heading.key == UNIT_COLUMN and before.key
        }

    def unify(self, rows: Sequence[Row]) -> None:
        if self.separator is None:
            self._take_formats(rows)
        self._respell(
            [(row, key, cell) for row in rows for key, cell in row.cells.items() if key in self.numeric]
        )
        for key in self.unit_columns:
            for row in rows:
                unit = self._unit_beside(row, key)
                if unit and key in row.cells and bare_number(row.cells[key]) is not None:
                    row.cells[key] = f"{row.cells[key]} {unit}"

    def refuse_broken_cells(self, rows: Sequence[Row]) -> None:
        for row in rows:
            for key in [key for key, cell in row.cells.items() if isinstance(cell, Broken)]:
                self._refuse(row, key, str(row.cells[key]))

    def _refuse(self, row: Row, key: str, message: str) -> None:
        del row.cells[key]
        if key not in self.only_compared:
            self.problems.append(Problem((self.headings[key].label,), message, row.line))

    def _unit_beside(self, row: Row, key: str) -> str:
        index = self.unit_columns.get(key)
        return "" if index is None else "".join(row.others[index : index + 1])

    def _outer_unit(self, row: Row, key: str) -> str:
        """The unit that a bare number here would get."""
        return self._unit_beside(row, key) or self.headings[key].unit

    def _take_formats(self, rows: Sequence[Row]) -> None:
        lines = set()
        for row in rows:
            for key, cell in row.cells.items():
                if isinstance(cell, Formatted) and (unit := self._shown_unit(row, key, cell)):
                    row.cells[key] = Stored(f"{float(cell) * (100 if cell.is_percent else 1):.14g} {unit}")
                    if cell.unit and key not in self.only_compared:
                        lines.add(row.line)
        if lines:
            self.notes.append(f"Took a unit from the cell's number format: {lines_in_words(sorted(lines))}.")

    def _shown_unit(self, row: Row, key: str, cell: Formatted) -> str:
        """Empty where the format adds nothing, as `pcs` does to a count."""
        unit, outer = "%" * cell.is_percent + cell.unit, self._outer_unit(row, key)
        if unit == "%" and key in self.measured and outer.startswith("%"):
            return outer  # 2% under the heading %/h
        return unit if (unit == "%" and key in self.shares) or (cell.unit and key in self.measured) else ""

    def _marks(self, typed: set[str]) -> set[str]:
        """Beside semicolons, `1.00E-09` may be pasted from a handbook, and says nothing about `11.000`."""
        marks = decimal_marks(typed)
        if marks == {"."} and self.separator == ";":
            return decimal_marks(without_powers(cell[:LONGEST_TEXT]) for cell in typed)
        return marks

    def _decimals(self, marks: set[str]) -> Decimals:
        if marks == {","}:
            return Decimals.COMMA_LOCALE if self.separator else Decimals.COMMA
        # Semicolons are the separator of the countries that write decimal commas.
        return Decimals.MIXED if "," in marks or (not marks and self.separator == ";") else Decimals.POINT

    def _respell(self, places: Sequence[_Place]) -> None:
        typed = {cell for _, _, cell in places if type(cell) is str and is_quantity(cell)}
        marks = self._marks(typed)
        decimals = self._decimals(marks)
        doubtful = {cell for cell in typed if reads_either_way(cell)}
        kept = self._left_in_doubt(places, doubtful) if decimals is Decimals.POINT and not marks else set()
        raised = set(filter(_has_raised_mark, typed))
        with_mark = {cell for cell in typed if "," in cell or decimals is not Decimals.POINT}
        quantities = (with_mark | doubtful) - kept
        for row, key, cell in places:
            if cell.lower() in NOTHING:
                del row.cells[key]
            elif isinstance(cell, Stored):
                # A quantity is kept as text, and 1.125 would be in doubt in a document with decimal commas.
                if key in self.measured and reads_either_way(cell):
                    number, space, unit = cell.partition(" ")
                    row.cells[key] = Stored(f"{plain_spelling(number, Decimals.POINT)}{space}{unit}")
            elif cell in raised:
                message = "the raised mark may be a footnote or a power. Type the number alone."
                self._refuse(row, key, f"In {quoted(cell)} {message}")
            elif cell in (quantities if key in self.measured or marks else with_mark):
                try:
                    row.cells[key] = plain_spelling(cell, decimals)
                except Refused as refusal:
                    self._refuse(row, key, str(refusal))
        self._note_decimals(decimals, marks, doubtful - kept, kept)

    def _left_in_doubt(self, places: Sequence[_Place], doubtful: set[str]) -> set[str]:
        """Those who use metric units may write decimal commas, and respelling would hide that doubt."""
        quantities = [place for place in places if place[2] in doubtful and place[1] in self.measured]
        units = (
            cell if bare_number(cell) is None else self._outer_unit(row, key)
            for row, key, cell in quantities
            if key not in self.only_compared
        )
        return {cell for _, _, cell in quantities} if any(map(names_metric_unit, units)) else set()

    def _note_decimals(self, decimals: Decimals, marks: set[str], doubtful: set[str], kept: set[str]) -> None:
        if decimals in (Decimals.COMMA, Decimals.COMMA_LOCALE):
            self.notes.append("The table uses decimal commas.")
        if doubtful and (decimals is not Decimals.POINT or not marks):
            with suppress(Refused):
                reading = plain_spelling(min(doubtful), decimals)
                self.notes.append(
                    f"{quoted(min(doubtful))} was read as {reading}, and numbers like it likewise."
                )
        if kept:
            self.notes.append(
                f"{quoted(min(kept))} can be read two ways, and no other number shows the table's decimal "
                "mark. It is kept as typed, and so are numbers like it."
            )
