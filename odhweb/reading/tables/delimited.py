"""CSV, TSV and blocks pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Callable, Iterator

from odhweb.reading.tables.sheets import MAX_COLUMNS, MAX_ROWS, TOO_MANY_COLUMNS, TOO_MANY_ROWS, Sheet

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,|]*\n', re.IGNORECASE)
_SAMPLE_CHARACTERS = 20_000
_LAST_LINE = "\x1e"
# A spreadsheet runs a cell that starts with one of these, so a CSV puts an apostrophe before it.
RUNS_AS_FORMULA = re.compile(r"'*[=+\-@\t\r]")


class _StrayQuote(Exception):
    """An inch or ditto mark opened a quotation, which swallowed the rows after it."""


def read_delimited(text: str, fit: Callable[[Sheet], int]) -> Sheet:
    """The separator is the one under which the headings `fit` best, or else the rows are most alike."""
    if declared := _DECLARED.match(text):
        return split_cells("\n" + text[declared.end() :], declared[1])
    samples = [split_cells(text[:_SAMPLE_CHARACTERS], separator) for separator in _SEPARATORS]
    best = max(samples, key=lambda sample: (fit(sample), bool(sample.fault), _rows_of_equal_width(sample)))
    return split_cells(text, str(best.separator))


def _rows_of_equal_width(sheet: Sheet) -> int:
    widths = [len(cells) for _, cells in sheet.rows if len(cells) > 1]
    return max(map(widths.count, set(widths)), default=0)


def split_cells(text: str, separator: str) -> Sheet:
    if text.count("\n") > 200 * MAX_ROWS:
        return Sheet("", [], separator, fault=TOO_MANY_ROWS)
    try:
        return _sheet(_quoted_rows(text, separator), separator, [])
    except (_StrayQuote, csv.Error):
        note = "A quotation mark is never closed, so each line was read as one row."
        return _sheet(_rows_by_line(text, separator), separator, [note])


def _sheet(records: Iterator[tuple[int, list[str]]], separator: str, notes: list[str]) -> Sheet:
    rows = []
    for line, cells in records:
        if not "".join(cells).strip():
            continue
        if "".join(cells[MAX_COLUMNS:]).strip():
            return Sheet("", [], separator, fault=TOO_MANY_COLUMNS)
        rows.append((line, [_unescaped(cell.strip()) for cell in cells[:MAX_COLUMNS]]))
        if len(rows) > MAX_ROWS:
            return Sheet("", [], separator, fault=TOO_MANY_ROWS)
    return Sheet("", rows, separator, notes=notes)


def _unescaped(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and RUNS_AS_FORMULA.match(cell) else cell


def _quoted_rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(f"{text}\n{_LAST_LINE}"), delimiter=separator, skipinitialspace=True)
    lines_read, cells = 0, list[str]()
    # Rows are numbered as a spreadsheet shows them: a cell of several lines makes one row.
    for row, cells in enumerate(reader, start=1):
        if reader.line_num > lines_read + 1 and _swallows_rows(cells, separator):
            raise _StrayQuote
        if cells:
            yield row, cells
        lines_read = reader.line_num
    if cells != [_LAST_LINE]:
        raise _StrayQuote


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines begins with the rest of one row and ends with the start of another."""
    for before, cell in enumerate(cells):
        first, newline, _ = cell.partition("\n")
        after = len(cells) - before - 1
        if (
            newline
            and first.count(separator) >= max(after, 1)
            and cell.rpartition("\n")[2].count(separator) >= before
        ):
            return True
    return False


def _rows_by_line(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    for line, content in enumerate(text.split("\n"), start=1):
        if not content.strip(separator):
            continue
        try:
            yield line, next(csv.reader([content], delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            yield line, content.split(separator)
