"""A register of monitors as a spreadsheet: one row for each."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from assessments.register.reading.dates import Order, order_shown_by, read_date
from odhweb.reading.problems import InvalidInput, Problem, Refused
from odhweb.reading.tables import Column
from odhweb.reading.tables.sheets import Row
from odhweb.reading.tables.spelling import NOTHING, bare_number
from odhweb.reading.tables.table import choose_table, ignored_columns, read_sheets
from odhweb.reading.wording import quoted

MOST_MONITORS = 1000
COLUMNS = (
    Column("serial", "Serial", "serial number,serial no,S/N,SN,monitor ID,?monitor,?tag,?ID", required=True),
    Column("area", "Area", "area code,room code,room,?location"),
    Column("division", "Division", "division code,department,dept,?group"),
    Column("model", "Model", "make and model,?make,?type"),
    Column("cell", "Cell", "cell type,type of cell,sensor type,?sensor"),
    Column(
        "calibration_interval",
        "Calibration interval",
        "interval,cal interval,calibration period,calibrated every,?frequency",
        required=True,
        numeric=True,
        takes_unit=True,
    ),
    Column(
        "cell_expires",
        "Cell expires",
        "cell expiry,cell expiry date,cell expiration,sensor expires,sensor expiry,?expires,?expiry",
    ),
    Column(
        "calibrated_on",
        "Last calibrated",
        "last calibration,last calibration date,calibrated on,last cal,?calibrated,?calibration date",
    ),
    Column("passed", "Result", "calibration result,passed,pass/fail,outcome,?status"),
)
TITLES = {column.key: column.title for column in COLUMNS}
_CELLS = {"capillary": "capillary", "membrane": "membrane", "partial pressure": "membrane", "other": "other"}
_RESULTS = dict.fromkeys(["pass", "passed", "ok", "yes", "true"], True)
_RESULTS |= dict.fromkeys(["fail", "failed", "no", "false"], False)
_NOT_GIVEN = NOTHING | {"unknown", "not known"}

Value = TypeVar("Value")


@dataclass(frozen=True, slots=True)
class MonitorRow:
    line: int
    serial: str
    area: str
    division: str
    model: str
    cell: str
    calibration_interval: str
    cell_expires: date | None
    calibrated_on: date | None
    passed: bool


@dataclass(frozen=True, slots=True)
class MonitorTable:
    """`notes` say what was assumed or left out."""

    rows: list[MonitorRow]
    notes: list[str]


def read_monitors(data: bytes, *, order: Order | None = None, sheet: str = "") -> MonitorTable:
    table = choose_table(read_sheets(data, COLUMNS), COLUMNS, sheet)
    if table.problems:
        raise InvalidInput(table.problems)
    for row in table.rows:
        for key in [key for key, cell in row.cells.items() if cell.lower() in _NOT_GIVEN]:
            del row.cells[key]
    filled = [row for row in table.rows if row.cells]
    if not 0 < len(filled) <= MOST_MONITORS:
        raise InvalidInput.at((), f"The table has {len(filled):,} monitors. Import 1 to {MOST_MONITORS:,}.")
    notes = [*table.notes, *ignored_columns(table)]
    dates = [row.cells.get(key, "") for row in filled for key in ("cell_expires", "calibrated_on")]
    if order is None and (order := order_shown_by(dates)):
        notes.append(f"The dates were read with the {order.replace('-', ' ')}, as some of them show.")
    problems: list[Problem] = []
    has_results = table.heading_of("passed") is not None
    unit = table.unit_of("calibration_interval")
    rows = [_read_row(row, unit, order, has_results, problems) for row in filled]
    if problems:
        raise InvalidInput(problems)
    if not has_results and any(row.calibrated_on for row in rows):
        notes.append("There is no column “Result”, so each last calibration is taken to have passed.")
    return MonitorTable(rows, notes)


def _read_row(
    row: Row, unit: str, order: Order | None, has_results: bool, problems: list[Problem]
) -> MonitorRow:
    cells = {key: " ".join(cell.split()) for key, cell in row.cells.items()}

    def read(key: str, reader: Callable[[str], Value]) -> Value | None:
        try:
            return reader(cells[key]) if key in cells else None
        except Refused as refusal:
            problems.append(Problem((TITLES[key],), str(refusal), row.line))
            return None

    passed, interval = read("passed", _read_result), cells.get("calibration_interval", "")
    if has_results and "calibrated_on" in cells and "passed" not in cells:
        problems.append(Problem((TITLES["passed"],), "Say whether it passed or failed.", row.line))
    if passed is False and "calibrated_on" not in cells:
        problems.append(Problem((TITLES["calibrated_on"],), "Say when it failed.", row.line))
    return MonitorRow(
        line=row.line,
        serial=cells.get("serial", ""),
        area="" if cells.get("area", "").lower() == "personal" else cells.get("area", ""),
        division=cells.get("division", ""),
        model=cells.get("model", ""),
        cell=read("cell", _read_cell) or "",
        calibration_interval=interval if bare_number(interval) is None else f"{interval} {unit}".strip(),
        cell_expires=read("cell_expires", lambda text: read_date(text, order)),
        calibrated_on=read("calibrated_on", lambda text: read_date(text, order)),
        passed=passed is not False,
    )


def _read_cell(text: str) -> str:
    """One that mentions a capillary is taken for one."""
    for word, cell in _CELLS.items():
        if word in text.lower():
            return cell
    raise Refused(f"{quoted(text)} is not capillary, membrane or other. Leave it empty if you do not know.")


def _read_result(text: str) -> bool:
    if text.lower() not in _RESULTS:
        raise Refused(f"{quoted(text)} is not “passed” or “failed”.")
    return _RESULTS[text.lower()]
