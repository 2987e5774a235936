"""Tables as CSV and xlsx. Text stays text: no spreadsheet runs a name such as `=1+1`."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from odhweb.reading.limits import NOT_TEXT
from odhweb.reading.tables.delimited import RUNS_AS_FORMULA

Cell = str | int | float | bool | date | None
Rows = Iterable[Sequence[Cell]]
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_ROWS_MEASURED = 200
# A workbook writes some characters as _x000D_, so text that looks like that must itself be escaped.
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x01-\x08\x0b-\x1f" + NOT_TEXT + "]")


def csv_bytes(rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel reads a legacy code page."""
    out = io.StringIO()
    csv.writer(out).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return f"'{cell}" if isinstance(cell, str) and RUNS_AS_FORMULA.match(cell) else cell


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """One sheet for each title. Its first row is the headings, which stay in view."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    bold = Font(bold=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        headings, *body = rows

        def styled(value: Cell, *, is_heading: bool = False, sheet: object = sheet) -> object:
            if isinstance(value, bool):
                return "yes" if value else "no"
            if isinstance(value, str):
                value = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
            is_small = isinstance(value, float) and 0 < abs(value) < 1e-3
            is_risky = isinstance(value, str) and (value[:1] == "#" or RUNS_AS_FORMULA.match(value))
            if not (is_heading or is_small or is_risky):
                return value
            cell = WriteOnlyCell(sheet, value)  # type: ignore[arg-type]
            if is_risky:
                cell.data_type, cell.quotePrefix = "s", True
            if is_small:
                cell.number_format = "0.00E+00"
            if is_heading:
                cell.font = bold
            return cell

        for index, width in enumerate(_widths([headings, *body[:_ROWS_MEASURED]]), start=1):
            sheet.column_dimensions[get_column_letter(index)].width = width
        sheet.freeze_panes = "A2"
        sheet.append([styled(value, is_heading=True) for value in headings])
        for row in body:
            sheet.append([styled(value) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _widths(rows: Sequence[Sequence[Cell]]) -> list[int]:
    widths = [12] * max(map(len, rows))
    for row in rows:
        for index, cell in enumerate(row):
            if isinstance(cell, str):
                widths[index] = max(widths[index], min(len(cell) + 3, 60))
    return widths
