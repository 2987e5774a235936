"""Run as a process of its own: a workbook on standard input, its sheets as JSON on standard output.

A cell is text, a number, a list that holds the reason why it has no value, or a list of a number, the
unit in its format and whether it is shown in percent.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import timedelta
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from odhweb.reading.limits import MEGABYTE
from odhweb.reading.problems import Refused
from odhweb.reading.tables.markup import Markup, find_markup
from odhweb.reading.tables.markup.cells import SHOWS_ANOTHER, STRUCK
from odhweb.reading.tables.sheets import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_SHEETS,
    TOO_MANY_CELLS,
    TOO_MANY_COLUMNS,
    TOO_MANY_ROWS,
)

_MEMORY_BYTES = 256 * MEGABYTE
_PROCESSOR_SECONDS = 10


def _limit_this_process() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has, or grants, these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (_PROCESSOR_SECONDS, _PROCESSOR_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))


def _cell(value: object) -> object:
    if type(value) in (float, int):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.15g} s"
    return str(value).strip()


def _rows(sheet: CalamineSheet) -> tuple[dict[int, list[object]], str | None]:
    """The rows that are not empty, by their index; or the limit that the sheet is past."""
    rows: dict[int, list[object]] = {}
    if sheet.end is None:
        return rows, None
    filled = 0
    for index, values in enumerate(sheet.iter_rows()):
        if in_row := len(values) - values.count(""):
            filled += in_row
            if filled > MAX_CELLS:
                return {}, TOO_MANY_CELLS
            cells = [""] * (sheet.end[1] + 1 - len(values)) + [_cell(value) for value in values]
            if any(cell != "" for cell in cells[MAX_COLUMNS:]):
                return {}, TOO_MANY_COLUMNS
            rows[index] = cells[:MAX_COLUMNS]
            if len(rows) > MAX_ROWS:
                return {}, TOO_MANY_ROWS
    return rows, None


def _fill_in(rows: dict[int, list[object]], markup: Markup) -> None:
    def put(row: int, column: int, value: object) -> None:
        if column < MAX_COLUMNS:
            cells = rows.setdefault(row, [])
            cells.extend([""] * (column + 1 - len(cells)))
            cells[column] = value

    for (row, column), shown in markup.formats.items():
        for value in rows.get(row, [])[column : column + 1]:
            if type(value) in (float, int):
                put(
                    row,
                    column,
                    [SHOWS_ANOTHER] if shown.is_misleading else [value, shown.unit, shown.is_percent],
                )
    for (row, column), text in markup.texts.items():
        put(row, column, text)
    for row, column in markup.struck:
        if any(value != "" for value in rows.get(row, [])[column : column + 1]):
            put(row, column, [STRUCK])
    for (row, column), cause in markup.causes.items():
        put(row, column, [cause])
    for top, bottom, column in markup.merged:
        if column < len(rows.get(top, [])):
            for row in range(top + 1, min(bottom, top + MAX_ROWS) + 1):
                if row in rows:
                    put(row, column, rows[top][column])


def _sheets(data: bytes) -> list[dict[str, Any]]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(workbook.sheet_names) > MAX_SHEETS:
        raise Refused(f"The workbook has more than {MAX_SHEETS} sheets, which is the limit.")
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            rows, fault = _rows(workbook.get_sheet_by_name(about.name))
            is_hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append({"name": about.name, "rows": rows, "is_hidden": is_hidden, "fault": fault})
    workbook.close()
    with_rows: dict[str, Any] = {str(sheet["name"]): sheet["rows"] for sheet in sheets if not sheet["fault"]}
    markups = find_markup(data, set(with_rows))
    for name, markup in markups.items():
        _fill_in(with_rows[name], markup)
    for sheet in sheets:
        rows = with_rows.get(str(sheet["name"]), {})
        sheet["rows"] = [(index + 1, rows[index]) for index in sorted(rows)]
        footnoted = markups.get(str(sheet["name"]), Markup()).footnoted
        sheet["footnoted"] = sorted({row + 1 for row, _ in footnoted})
    return sheets


def main() -> None:
    _limit_this_process()
    answer: dict[str, object]
    try:
        answer = {"sheets": _sheets(sys.stdin.buffer.read())}
    except Refused as refusal:
        answer = {"refusal": str(refusal)}
    except PasswordError:
        answer = {"refusal": "The workbook is protected by a password. Save a copy without one."}
    except MemoryError:
        raise
    except Exception as error:
        if "limit exceeded" in str(error):
            raise MemoryError from error
        answer = {"refusal": "The file is damaged, or is not an xlsx, xls or ods workbook. Save it again."}
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    main()
