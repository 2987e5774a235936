"""The rows of a table as the components of a document, with all that was assumed on the way."""

import json
import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from assessments.documents.tables.columns import (
    DASHED_KEYS,
    FLAG_KEYS,
    INPUT_COLUMNS,
    LEAK_KEYS,
    LIST_KEYS,
    PATHS,
    SHARE_KEYS,
)
from odhweb.reading.numbers import plain_signs, split_number
from odhweb.reading.periods import starts_with_frequency_word
from odhweb.reading.problems import Problem, Refused
from odhweb.reading.tables import Table
from odhweb.reading.tables.sheets import Row, Stored, lines_in_words
from odhweb.reading.tables.spelling import NOTHING, bare_number
from odhweb.reading.units import ratio
from odhweb.reading.wording import quoted

# The field's customary units. Any other column with no unit is refused.
ASSUMED_UNITS = {"failure_rate": "/h", "leak": "scfm"}
_UNIT_IN_WORDS = {"/h": "per hour (/h)", "scfm": "in scfm"}
_MEASURED = [column.key for column in INPUT_COLUMNS if column.takes_unit]
_RATES = ("failure_rate", "demands")
_DITTO = {'"', "''", "〃", "”", "„", "ditto"}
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

    def __init__(self, table: Table, mode_names: Collection[str] = (), *, is_paste: bool = False) -> None:
        self.table, self.mode_names, self.is_paste = table, mode_names, is_paste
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
        assumed = ASSUMED_UNITS.get(key)
        has_bare = any(bare_number(cell) is not None for cell in cells)
        if assumed and has_bare and not any(_has_other_unit(cell, assumed) for cell in cells):
            self.assumed_units[key] = assumed
            self.notes.append(f"{heading.label} gives no unit: assumed {_UNIT_IN_WORDS[assumed]}.")
            return assumed
        return ""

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
        name_above = None
        has_counts = bool((heading := self.table.heading_of("count")) and heading.text)
        for row in self.table.rows:
            cells = self._cells(row)
            name = cells.get("name")
            # A section's title or a footnote has words alone. A row with a group rate is neither.
            is_words = cells.keys() <= {"name", "failure_mode", "basis"} and "sheet_rate" not in row.cells
            if not cells or (is_words and not self.is_paste):
                self._lines["Left out, with no rate, count or leak"].append(row.line)
                name_above = name or name_above
                continue
            if (name is None or name in _DITTO) and name_above:
                cells["name"] = name_above
                self._lines["Took the name of the row above"].append(row.line)
            name_above = cells.get("name")
            if has_counts and "count" not in cells:
                self._lines["Counted as 1, having no count"].append(row.line)
            self._refuse_lost_phase(cells, row)
            self.rows.append(row)
            self.trees.append(self._tree(cells, row))
        self.notes += [f"{what}: {lines_in_words(lines)}." for what, lines in self._lines.items()]

    def _cells(self, row: Row) -> dict[str, str]:
        cells = {key: str(cell) for key, cell in row.cells.items() if key in PATHS}
        for key in DASHED_KEYS:
            if cells.get(key, "").lower() in NOTHING and cells[key] not in self.mode_names:
                del cells[key]
        for key, unit in self._units.items():
            if unit and key in cells and bare_number(cells[key]) is not None:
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
