"""The rows of a table as the components of a document, with all that was assumed on the way."""

import json
import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from assessments.documents.tables.assumed_units import CUSTOMS, against_custom, has_other_unit
from assessments.documents.tables.columns import (
    DASHED_KEYS,
    FLAG_KEYS,
    INPUT_COLUMNS,
    LEAK_KEYS,
    LIST_KEYS,
    PATHS,
    SHARE_KEYS,
)
from odhweb.reading.display import System
from odhweb.reading.numbers import plain_signs
from odhweb.reading.problems import Problem
from odhweb.reading.tables import Table
from odhweb.reading.tables.sheets import Row, Stored, lines_in_words
from odhweb.reading.tables.spelling import NOTHING, bare_number
from odhweb.reading.wording import listed, quoted

_MEASURED = [column.key for column in INPUT_COLUMNS if column.takes_unit]
_RATES = ("failure_rate", "demands")
_DITTO = {'"', "''", "〃", "”", "„", "ditto"}
# A row that leaves its name to the row above leaves these to it too.
_AS_ABOVE = ("source", "zone", "space", "count")
_MAY_BE_ROUNDED_AWAY = ("count", "failure_rate", "demands", "conditional_probability", "leak", "amount")
_ZERO = re.compile(r"[0.]*0(?:[eE][+-]?\d+)?(?: ?[^\d\s.,eE].*)?")
_CLOCK = re.compile(r"\d+:\d\d")
_MOST_NAMED = 10
_TICKS = {"x", "✓", "✔"}
_LIQUID = re.compile(r"\b(?:liq|liquid|L(?:N2|He|Ar|Ne|Kr|Xe|H2|CO2))\b", re.IGNORECASE)
_PHASE = re.compile(rf"{_LIQUID.pattern}|\bgas", re.IGNORECASE)
_AT_PRESSURE = re.compile(r"@| at |, \d", re.IGNORECASE)
_SCALED = re.compile(r"(?:[xX*] ?)?(?:10\^|1[eE])(-\d+) ?(?=/|per )")


def is_whole(cells: Mapping[str, str]) -> bool:
    has_rate = "failure_rate" in cells or "planned" in cells
    return has_rate and ("fixed_f" in cells or not LEAK_KEYS.isdisjoint(cells))


class ComponentRows:
    """`rows` are the table's rows that are components, and `trees` those components."""

    def __init__(
        self, table: Table, mode_names: Collection[str] = (), system: System = "us", *, is_paste: bool = False
    ) -> None:
        self.table, self.mode_names, self.system, self.is_paste = table, mode_names, system, is_paste
        self.problems: list[Problem] = []
        self.notes: list[str] = []
        self.assumed_units: dict[str, str] = {}
        self.rows: list[Row] = []
        self.trees: list[dict[str, Any]] = []
        self._lines: dict[str, list[int]] = defaultdict(list)
        self._units = {key: self._unit(key) for key in _MEASURED if table.heading_of(key)}
        self._liquid_keys = [key for key, unit in self._units.items() if _LIQUID.search(unit)]
        self._percent_keys = [key for key in SHARE_KEYS if self._is_in_percent(key)]
        self._read()

    def _unit(self, key: str) -> str:
        """What to put after a bare number of this column."""
        heading = self.table.heading_of(key)
        assert heading is not None
        unit = re.sub(r"^(?:1|#) ?(?=/)", "", plain_signs(heading.unit))
        if unit.strip("-"):
            unit = _SCALED.sub(r"x 10^\1 ", unit) if _SCALED.match(unit) else unit
            if unit[0].isdigit():
                message = f"The unit {quoted(heading.unit)} starts with a number. Give the unit alone."
                self.problems.append(Problem((heading.label,), message))
            return unit if key in _RATES else unit.lstrip("/ ")
        cells = {row.cells[key] for row in self.table.rows if key in row.cells}
        custom = CUSTOMS.get(key)
        has_bare = any(bare_number(cell) is not None for cell in cells)
        if not custom or not has_bare or has_other_unit(cells, custom.unit):
            return ""
        if why_not := against_custom(self.table, key, self.system):
            # A pasted cell keeps its text, and the editor asks for its unit.
            if not self.is_paste:
                advice = f"Which is it? Put it in the heading, as in “{heading.text} ({custom.example})”."
                self.problems.append(
                    Problem((heading.label,), f"This gives no unit, and {why_not}. {advice}")
                )
            return ""
        self.assumed_units[key] = custom.unit
        self.notes.append(f"{heading.label} gives no unit: assumed {custom.in_words}.")
        return custom.unit

    def _is_in_percent(self, key: str) -> bool:
        """A workbook holds 10 % as 0.1, whatever the heading says."""
        heading = self.table.heading_of(key)
        if heading is None or heading.unit != "%":
            return False
        cells = [row.cells[key] for row in self.table.rows if key in row.cells]
        cells = [cell for cell in cells if bare_number(cell) is not None]
        if cells and all(isinstance(cell, Stored) and float(cell) <= 1 for cell in cells):
            self.notes.append(
                f"{heading.label} holds no number above 1, and was read as fractions: 0.1 is 10 %."
            )
            return False
        return True

    def _read(self) -> None:
        above: dict[str, str] = {}
        has_counts = bool((heading := self.table.heading_of("count")) and heading.text)
        for row in self.table.rows:
            cells = self._cells(row)
            name = cells.get("name")
            # A section's title or a footnote has words alone. A row with a group rate is neither.
            is_words = cells.keys() <= {"name", "failure_mode", "basis"} and "sheet_rate" not in row.cells
            if not cells or (is_words and not self.is_paste):
                self._lines["Left out, with no rate, count or leak"].append(row.line)
                above = {"name": name} if name else above
                continue
            self._carry_down(above, cells, row)
            above = cells
            if has_counts and "count" not in cells:
                self._without_count(row)
            self._refuse_lost_phase(cells, row)
            self.rows.append(row)
            self.trees.append(self._tree(cells, row))
        self._note_zeros()
        self.notes += [f"{what}: {lines_in_words(lines)}." for what, lines in self._lines.items()]

    def _as_typed(self, row: Row, key: str) -> str:
        heading = self.table.heading_of(key)
        return "".join(row.others[heading.index : heading.index + 1]) if heading else ""

    def _carry_down(self, above: Mapping[str, str], cells: dict[str, str], row: Row) -> None:
        """A ditto mark says “as above”. So does a blank, where the name is blank too. A dash does not."""
        continues = cells.get("name", "ditto") in _DITTO and "name" in above
        for key in ("name", *_AS_ABOVE):
            is_blank = (
                continues and not self._as_typed(row, key) and not (key == "source" and "sources" in cells)
            )
            if key in above and (is_blank or cells.get(key) in _DITTO):
                cells[key] = above[key]
                self._lines[f"Took the {key} of the row above"].append(row.line)

    def _without_count(self, row: Row) -> None:
        heading, typed = self.table.heading_of("count"), self._as_typed(row, "count")
        if heading and typed.lower() in NOTHING:
            message = (
                f"{quoted(typed)} is not a count. How many are there? Give the number, or delete the row."
            )
            self.problems.append(Problem((heading.label,), message, row.line))
        else:
            self._lines["Counted as 1, having no count"].append(row.line)

    def _note_zeros(self) -> None:
        """What the finding `empty-row` will say, before anything is stored."""
        names = [
            f"{quoted(tree.get('name', ''))} in row {row.line}"
            for row, tree in zip(self.rows, self.trees, strict=True)
            if any(_ZERO.fullmatch(row.cells.get(key, "")) for key in _MAY_BE_ROUNDED_AWAY)
        ]
        if names:
            more = [f"{len(names) - _MOST_NAMED:,} more"] if names[_MOST_NAMED:] else []
            named = listed(names[:_MOST_NAMED] + more, "and")
            self.notes.append(
                f"A count, rate or leak is 0, and adds nothing to φ: {named}. "
                "If the sheet was saved as displayed, save it again with all its digits."
            )

    def _cells(self, row: Row) -> dict[str, str]:
        cells = {key: str(cell) for key, cell in row.cells.items() if key in PATHS}
        for key in DASHED_KEYS:
            if cells.get(key, "").lower() in NOTHING and cells[key] not in self.mode_names:
                del cells[key]
        for key, unit in self._units.items():
            if (
                unit
                and key in cells
                and (bare_number(cells[key]) is not None or _CLOCK.fullmatch(cells[key]))
            ):
                cells[key] = f"{cells[key]} {unit}"
        for key in self._percent_keys:
            if key in cells and bare_number(cells[key]) is not None:
                cells[key] += " %"
        for key in FLAG_KEYS:
            if cells.get(key, "").lower() in _TICKS:
                cells[key] = "yes"
        if "sheet_f" in row.cells and "failure_rate" in cells and not is_whole(cells):
            cells["fixed_f"] = str(row.cells["sheet_f"])
            self._lines["Took the sheet's fatality factor as fixed, having no leak"].append(row.line)
        return cells

    def _refuse_lost_phase(self, cells: Mapping[str, str], row: Row) -> None:
        """A cell's own unit wins over its heading's, and `2 gpm at 22 psig` alone may be read as gas."""
        for key in self._liquid_keys:
            cell = cells.get(key, "")
            if _AT_PRESSURE.search(cell) and not _PHASE.search(cell):
                heading = self.table.heading_of(key)
                assert heading is not None
                message = f"The heading says liquid, and {quoted(cell)} does not. Write “liquid” or “gas”."
                self.problems.append(Problem((heading.label,), message, row.line))

    def _tree(self, cells: dict[str, str], row: Row) -> dict[str, Any]:
        if "leak" in cells and len(LEAK_KEYS.intersection(cells)) > 1:
            self._lines["Used the leak as given, and not the size beside it"].append(row.line)
            cells = {key: cell for key, cell in cells.items() if key == "leak" or key not in LEAK_KEYS}
        tree: dict[Any, Any] = {}
        for key, cell in cells.items():
            *parents, last = PATHS[key]
            holder = tree
            for parent in parents:
                holder = holder.setdefault(parent, {})
            holder[last] = cell
        for key in tree.keys() & LIST_KEYS:
            tree[key] = self._modes(tree[key]) if key == "modes" else _names(tree[key])
        return tree

    def _modes(self, cell: str) -> list[str]:
        if cell in self.mode_names:
            return [cell]
        if cell.lower() in ("all", "all modes"):
            return []
        by_comma = [name.strip() for name in cell.split(",")]
        return by_comma if all(name in self.mode_names for name in by_comma) else _names(cell)


def _names(cell: str) -> list[str]:
    if cell.startswith('["'):
        with suppress(ValueError, RecursionError):
            return list(map(str, json.loads(cell)))
    return [name.strip() for name in re.split("[;\n]", cell) if name.strip()]
