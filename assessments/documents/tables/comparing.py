"""A table's own computed columns against the calculation, row by row."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from assessments.documents.tables.importing import ComponentTable
from odhweb.reading.display import figure
from odhweb.reading.numbers import split_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import FREQUENCY, read_quantity
from odhweb.reading.tables.sheets import Stored
from odhweb.reading.wording import listed, quoted

# Allowed beyond the rounding of the printed figure.
_OXYGEN_TOLERANCE = 0.0002
_RELATIVE_TOLERANCE = {"sheet_rate": 0.005, "sheet_f": 0.03, "sheet_phi": 0.03}
_NAMES = {"sheet_rate": "group rate", "sheet_oxygen": "oxygen", "sheet_f": "F", "sheet_phi": "φ"}
# What a sheet may have computed: its wording, the side of the result, and the key of φ there.
_CASES = (
    ("with everything working", "with_ventilation", "phi_all_working"),
    ("with ventilation and its failures", "with_ventilation", "phi"),
    ("without ventilation", "without_ventilation", "phi"),
)
_PRINTED = re.compile(r"\d*\.?(?P<decimals>\d*)(?:[eE](?P<exponent>[+-]?\d+))?")


@dataclass(frozen=True)
class Difference:
    """`figures` holds what differs: its name, the sheet's value and the calculated one, as text."""

    line: int
    name: str
    figures: list[tuple[str, str, str]]

    def __str__(self) -> str:
        figures = "; ".join(
            f"{what} {theirs} in the sheet, {ours} calculated" for what, theirs, ours in self.figures
        )
        return f"Row {self.line}, {quoted(self.name)}: {figures}."


@dataclass(frozen=True)
class Comparison:
    summary: str
    differences: list[Difference]


@dataclass(frozen=True)
class _Figure:
    value: float
    rounding: float


def compare_with_sheet(table: ComponentTable, result: Mapping[str, Any]) -> Comparison | None:
    """None where the table computes nothing.

    A sheet does not say which case it computed, so the one that it agrees with best is taken, and named.
    """
    theirs = {key: figures for key in _NAMES if (figures := _figures(table, key))}
    if not theirs:
        return None
    events: dict[int, list[Mapping[str, Any]]] = {}
    for mode in result["modes"]:
        for event in mode["events"]:
            events.setdefault(event["row"], []).append(event)
    differences, case = min(
        ((_differences(table, theirs, events, side, phi), case) for case, side, phi in _CASES),
        key=lambda found: (len(found[0]), sum(len(difference.figures) for difference in found[0])),
    )
    compared = len(set().union(*theirs.values()))
    verdict = (
        f"{len(differences):,} of {compared:,} rows differ" if differences else f"all {compared:,} rows agree"
    )
    verdict += "s" if len(differences) == 1 else ""
    columns = listed((_NAMES[key] for key in theirs), "and")
    return Comparison(f"Against the sheet's own {columns}, calculated {case}: {verdict}.", differences)


def _figures(table: ComponentTable, key: str) -> dict[int, _Figure]:
    """The column's numbers by row: oxygen as a fraction, and rates per hour."""
    read: dict[int, tuple[float, str, float]] = {}
    for index, row in enumerate(table.rows):
        try:
            cell = row.cells[key]
            number, unit = split_number(cell)
        except (KeyError, Refused):
            continue
        read[index] = number, unit, 0 if isinstance(cell, Stored) else _rounding(cell, number)
    # No oxygen fraction is above 1, and a workbook holds 18 % as 0.18 whatever its heading says.
    is_percent = any(number > 1 for number, _, _ in read.values())
    usual_unit = table.table.unit_of("failure_rate") if key == "sheet_rate" else ""
    figures = {}
    for index, (number, unit, rounding) in read.items():
        if key == "sheet_oxygen":
            scale = 0.01 if unit == "%" or is_percent else 1.0
        else:
            scale = 0.01 if unit == "%" else _per_hour(unit or table.table.unit_of(key) or usual_unit)
        figures[index] = _Figure(number * scale, rounding * scale)
    return figures


def _per_hour(unit: str) -> float:
    try:
        return read_quantity(f"1 {unit}", FREQUENCY).converted("/h") or 1.0
    except Refused:
        return 1.0


def _rounding(cell: str, number: float) -> float:
    """Half of the last printed digit. A zero with no decimals, or with an exponent, is exact."""
    printed = _PRINTED.match(cell)
    if not printed or (number == 0 and (printed["exponent"] or not printed["decimals"])):
        return 0
    return 0.5 * 10.0 ** (int(printed["exponent"] or 0) - len(printed["decimals"]))


def _differences(
    table: ComponentTable,
    theirs: Mapping[str, Mapping[int, _Figure]],
    events: Mapping[int, Sequence[Mapping[str, Any]]],
    side: str,
    phi_key: str,
) -> list[Difference]:
    differences = []
    for index, row in enumerate(table.rows):
        own = {key: figures[index] for key, figures in theirs.items() if index in figures}
        # A row agrees if it does in any one of its modes.
        in_each_mode = (_unequal(own, event, event[side], phi_key) for event in events.get(index, []))
        if figures := min(in_each_mode, key=len, default=None):
            component = table.components[index]
            name = ", ".join(filter(None, (component.get("name"), component.get("failure_mode"))))
            differences.append(Difference(row.line, name, figures))
    return differences


def _unequal(
    theirs: Mapping[str, _Figure], event: Mapping[str, Any], outcome: Mapping[str, Any], phi_key: str
) -> list[tuple[str, str, str]]:
    rate, phi = event["rate_per_hour"], outcome[phi_key]
    ours = {
        "sheet_rate": rate,
        "sheet_oxygen": outcome["min_oxygen"],
        "sheet_f": phi / rate if rate else None,
        "sheet_phi": phi,
    }
    unequal = []
    for key, their in theirs.items():
        if (our := ours[key]) is not None:
            allowed = _OXYGEN_TOLERANCE if key == "sheet_oxygen" else _RELATIVE_TOLERANCE[key] * our
            if not math.isclose(their.value, our, abs_tol=allowed + their.rounding):
                unequal.append((_NAMES[key], _shown(key, their.value), _shown(key, our)))
    return unequal


def _shown(key: str, value: float) -> str:
    if key == "sheet_oxygen":
        return f"{value * 100:.2f} %"
    return figure(value, 3) + ("" if key == "sheet_f" else " /h")
