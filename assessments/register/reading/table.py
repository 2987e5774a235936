"""A register as a spreadsheet: one row for each area, or for each of its modes."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from assessments.documents.schema.area import WHEREABOUTS
from assessments.register.reading.dates import Order, order_shown_by
from assessments.register.reading.papers import ONLY_MODE, Paper, read_paper
from assessments.register.reading.values import is_class
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.tables import Column, Table
from odhweb.reading.tables.headings import Heading
from odhweb.reading.tables.mapping import is_row_numbers
from odhweb.reading.tables.sheets import Row, lines_in_words
from odhweb.reading.tables.spelling import NOTHING, bare_number
from odhweb.reading.tables.table import choose_table, ignored_columns, read_sheets
from odhweb.reading.wording import quoted

MAX_AREAS = 500
_WITHOUT = "odh_class_without_ventilation"

COLUMNS = (
    Column("code", "Code", "area code,room code,room number,room no,area id,?area,?room,?id", required=True),
    Column("name", "Name", "area name,room name,?description,?location,?area,?room,?title", required=True),
    Column("division", "Division", "division code,department,dept,institute,?group"),
    Column(
        "reference",
        "Reference",
        "ref,document number,document no,doc no,note number,report number,?document,?analysis,?report",
        required=True,
    ),
    Column(
        "approved_on",
        "Approved on",
        "approved,approval date,date approved,signed on,date signed,?signed,?date",
        required=True,
    ),
    Column(
        "review_due",
        "Review due",
        "review date,next review,review by,valid until,expires,expiry date,?review,?due",
    ),
    Column("mode", "Mode", "operating mode,mode name,operation"),
    Column(
        "odh_class",
        "Class",
        "ODH class,class with ventilation,ODH class with ventilation,hazard class,?ODH",
        required=True,
    ),
    Column(
        _WITHOUT,
        "Class without ventilation",
        "ODH class without ventilation,without ventilation,class no ventilation,"
        "class w/o ventilation,unventilated class",
    ),
    Column("phi", "φ", "fatality rate,ϕ", numeric=True, takes_unit=True),
    Column("gases", "Gases", "gas,cryogens,cryogen,fluids"),
    Column("pdf", "PDF", "file,file name,pdf file,scan"),
    Column("building", "Building", "bldg,building name,building number,building no,bldg no"),
    Column("floor", "Floor", "storey,floor number,floor no"),
    Column("contact", "Contact", "contact person,emergency contact,whom to call"),
    Column("phone", "Phone", "telephone,tel,phone number,contact phone,extension"),
)
_TITLES = {column.key: column.title for column in COLUMNS}
_WHERE = (*WHEREABOUTS, "phone")
_OF_AN_AREA = ("name", "division", "reference", "approved_on", "review_due", "pdf")
_ROW_NUMBER = re.compile(r"(?:#|n[or°]?|number|item|row|pos|lfd\.? nr)?\.?", re.IGNORECASE)
_MAY_SAY_NOTHING = ("review_due", "mode", _WITHOUT, "pdf", *_WHERE)


@dataclass
class Entry:
    """One area's rows. `paper` is None if they cannot be read."""

    rows: list[Row]
    cells: dict[str, str] = field(default_factory=dict)
    paper: Paper | None = None
    problems: list[Problem] = field(default_factory=list)

    def refuse(self, problems: Iterable[Problem]) -> None:
        """Puts faults, which have their paths in a request, at their rows and columns."""
        for problem in problems:
            row, key = self.rows[0], str(problem.path[-1]) if problem.path else ""
            if problem.path[:1] == ("modes",):
                index = problem.path[1] if problem.path[1:] else 0
                row, key = self.rows[int(index)], "mode" if key in ("name", "modes") else key
            elif key in self.cells:
                row = next((each for each in self.rows if key in each.cells), row)
            self.problems.append(
                Problem((_TITLES[key],) if key in _TITLES else (), problem.message, row.line)
            )


@dataclass(frozen=True)
class Register:
    """`problems` are those of the file as a whole. Each entry has its own."""

    entries: list[Entry]
    problems: list[Problem]
    notes: list[str]


def read_register(
    data: bytes,
    today: date,
    *,
    division: str = "",
    order: Order | None = None,
    sheet: str = "",
    gas_names: Mapping[str, str] | None = None,
) -> Register:
    """`division` is that of the rows which name none."""
    table = choose_table(read_sheets(data, COLUMNS), COLUMNS, sheet, is_whole=_is_data)
    notes = [*table.notes, *ignored_columns(table)]
    if table.missing or table.needs_sheet or not table.rows:
        return Register([], table.problems or [Problem((), "The table has headings, but no area.")], notes)
    dates = [row.cells.get(key, "") for row in table.rows for key in ("approved_on", "review_due")]
    if order is None and (order := order_shown_by(dates)):
        notes.append(f"The dates were read with the {order.replace('-', ' ')}, as some of them show.")
    entries = _entries(table.rows, notes)
    if len(entries) > MAX_AREAS:
        raise InvalidInput.at(
            (), f"The table has {len(entries):,} areas. Import at most {MAX_AREAS} at a time."
        )
    for entry in entries:
        _gather(entry)
        try:
            entry.paper = read_paper(_tree(entry, table, division), today, order, gas_names)
        except InvalidInput as invalid:
            entry.refuse(invalid.problems)
    return Register(entries, [*table.problems, *_second_classes(table)], notes)


def _is_data(cells: Mapping[str, str]) -> bool:
    return any(key in cells for key in ("reference", "approved_on", "mode"))


def _second_classes(table: Table) -> list[Problem]:
    """Reading one of two columns of classes could take the lower."""
    return [
        Problem(
            (),
            f"{heading.label} may also give a class. If it does, head it “{_TITLES[_WITHOUT]}”, or give that "
            "mode rows of its own. If not, take the column out.",
        )
        for heading in table.headings
        if heading.key is None and _may_hold_classes(heading, table.rows)
    ]


def _may_hold_classes(heading: Heading, rows: Iterable[Row]) -> bool:
    if "class" in heading.text.casefold().replace("_", " ").split():
        return True
    cells = [cell for row in rows for cell in row.others[heading.index : heading.index + 1] if cell]
    if _ROW_NUMBER.fullmatch(heading.text) and (is_row_numbers(cells) or cells == ["1"]):
        return False
    cells = [cell for cell in cells if cell.lower() not in NOTHING]
    return bool(cells) and all(map(is_class, cells))


def _entries(rows: Iterable[Row], notes: list[str]) -> list[Entry]:
    entries: list[Entry] = []
    by_code: dict[str, Entry] = {}
    above, continued = None, []
    for row in rows:
        for key in _MAY_SAY_NOTHING:
            if row.cells.get(key, "").lower() in NOTHING:
                del row.cells[key]
        if all(cell.lower() in NOTHING for cell in row.cells.values()):
            continue
        code = row.cells.get("code", "").lower()
        entry = by_code.get(code)
        if not code and above and "mode" in row.cells and row.cells.keys().isdisjoint(_OF_AN_AREA):
            entry = above
            continued.append(row.line)
        if entry is None:
            entries.append(entry := Entry([]))
        if code:
            by_code[code] = entry
        entry.rows.append(row)
        above = entry
    if continued:
        notes.append(f"Read as a further mode of the area above: {lines_in_words(continued)}.")
    return entries


def _folded(cell: str) -> list[str]:
    return unicodedata.normalize("NFKC", cell).casefold().split()


def _gather(entry: Entry) -> None:
    """What holds for the whole area may stand in any of its rows, but must not differ between them."""
    for row in entry.rows:
        for key in row.cells.keys() & {"code", *_OF_AN_AREA, *_WHERE}:
            first = entry.cells.setdefault(key, row.cells[key])
            if _folded(first) != _folded(row.cells[key]):
                message = f"An earlier row of this area has {quoted(first)}. Make them the same."
                entry.problems.append(Problem((_TITLES[key],), message, row.line))


def _tree(entry: Entry, table: Table, division: str) -> dict[str, Any]:
    cells = entry.cells
    return {
        "area": {
            "code": cells.get("code"),
            "name": cells.get("name"),
            "division": cells.get("division", division),
            "building": cells.get("building"),
            "floor": cells.get("floor"),
            "contact": ", ".join(cells[key] for key in ("contact", "phone") if key in cells),
        },
        **{key: cells.get(key) for key in ("reference", "approved_on", "review_due")},
        "gases": list(dict.fromkeys(row.cells["gases"] for row in entry.rows if "gases" in row.cells)),
        "modes": [
            {
                "name": row.cells.get("mode", ONLY_MODE),
                "odh_class": row.cells.get("odh_class"),
                _WITHOUT: row.cells.get(_WITHOUT),
                "phi": _with_unit(row.cells.get("phi", ""), table.unit_of("phi")),
            }
            for row in entry.rows
        ],
    }


def _with_unit(cell: str, unit: str) -> str:
    return f"{cell} {unit}" if cell and bare_number(cell) is not None else cell
