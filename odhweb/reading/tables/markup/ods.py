"""The markup of an ods workbook, which keeps each cell's text as it is shown."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from odhweb.reading.numbers import plain_signs
from odhweb.reading.tables.markup.cells import NO_VALUE, Markup, NumberFormat, error, format_of
from odhweb.reading.tables.sheets import MAX_COLUMNS, MAX_ROWS

_TABLE, _OFFICE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "style", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SIGNS_OF_MARKUP = (
    b":formula=",
    b"rows-spanned",
    b'"error"',
    b"text-position",
    b"line-through",
    b"display-factor",
    b":text>",
)
_RAISED = re.compile(r"super|\+?[1-9]")
_SHOWN = re.compile(
    r"(?P<before>\D*?)(?P<digits>[.,]?\d(?:[\d.,]|[ '](?=\d{3}))*)(?P<fraction>(?: \d+)?/\d+)?"
    r"(?:[eE](?P<exponent>[+-]?\d{1,2})(?!\d))?(?P<after>.*)"
)


class _Struck:
    """The styles that strike text out. A cell with no style of its own has its column's."""

    def __init__(self, shared: Iterable[Element]) -> None:
        self.names: set[str | None] = set()
        self.columns: list[str | None] = []
        for style in (each for part in shared for each in part.iter(f"{_STYLE}style")):
            self.add_style(style)

    def add_style(self, style: Element) -> None:
        own = [line for properties in style if (line := properties.get(f"{_STYLE}text-line-through-style"))]
        if own[0] != "none" if own else style.get(f"{_STYLE}parent-style-name") in self.names:
            self.names.add(style.get(f"{_STYLE}name"))

    def add_column(self, column: Element) -> None:
        repeats = min(int(column.get(f"{_TABLE}number-columns-repeated", 1)), MAX_COLUMNS)
        self.columns += [column.get(f"{_TABLE}default-cell-style-name")] * repeats

    def holds(self, cell: Element, column: int) -> bool:
        if not self.names:
            return False
        style = cell.get(f"{_TABLE}style-name") or next(iter(self.columns[column : column + 1]), None)
        spans = (span.get(f"{_TEXT}style-name") for span in cell.iterfind(f"{_TEXT}p//{_TEXT}span"))
        return not self.names.isdisjoint([style, *spans])


def in_ods(archive: ZipFile, sheets: set[str]) -> dict[str, Markup]:
    found: dict[str, Markup] = defaultdict(Markup)
    xml = archive.read("content.xml")
    styles = archive.read("styles.xml") if "styles.xml" in archive.namelist() else b""
    if not any(sign in xml or sign in styles for sign in _SIGNS_OF_MARKUP):
        return found
    name, row, raised = "", 0, set[str | None]()
    struck = _Struck(fromstring(styles) if b"line-through" in styles else ())
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                name, row, struck.columns = element.get(f"{_TABLE}name", ""), 0, []
        elif element.tag == f"{_TABLE}table-column":
            struck.add_column(element)
        elif element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if name in sheets:
                _scan_row(element, range(row, row + min(repeats, MAX_ROWS)), raised, struck, found[name])
            row += repeats
            element.clear()
        elif element.tag == f"{_STYLE}style":
            struck.add_style(element)
            if any(_RAISED.match(properties.get(f"{_STYLE}text-position", "")) for properties in element):
                raised.add(element.get(f"{_STYLE}name"))
    return found


def _scan_row(cells: Element, rows: range, raised: set[str | None], struck: _Struck, markup: Markup) -> None:
    column = 0
    for cell in cells:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if len(cell) or cell.get(f"{_TABLE}formula"):
            columns = range(column, min(column + repeats, MAX_COLUMNS))
            _scan_cell(cell, rows, columns, raised, markup)
            markup.struck += product(rows, [each for each in columns if struck.holds(cell, each)])
        if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            markup.merged.append((rows[0], rows[0] + height - 1, column))
        column += repeats


def _scan_cell(cell: Element, rows: range, columns: range, raised: set[str | None], markup: Markup) -> None:
    kind, lines = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    positions = product(rows, columns)
    if cell.get(_CALC_TYPE) == "error":
        markup.causes.update(dict.fromkeys(positions, error("".join(cell.itertext()))))
    elif not lines:
        if cell.get(f"{_TABLE}formula") and cell.get(f"{_OFFICE}value") is None and kind in (None, "float"):
            markup.causes.update(dict.fromkeys(positions, NO_VALUE))
    elif kind in ("float", "percentage", "currency"):
        value, text = cell.get(f"{_OFFICE}value", "0"), "".join(lines[0].itertext())
        if text != value and (shown := _format(text, float(value), is_percent=kind == "percentage")):
            markup.formats.update(dict.fromkeys(positions, shown))
    elif raised and any(map(len, lines)):
        runs = [run for line in lines for run in (*_runs(line, raised, is_raised=False), ("\n", False))]
        if any(is_raised for _, is_raised in runs):
            for position in positions:
                markup.add_raised(position, runs)


def _runs(element: Element, raised: set[str | None], *, is_raised: bool) -> Iterator[tuple[str, bool]]:
    is_raised = is_raised or (bool(element.attrib) and element.get(f"{_TEXT}style-name", "") in raised)
    if text := " " if element.tag == f"{_TEXT}s" else element.text:
        yield text, is_raised
    for child in element:
        yield from _runs(child, raised, is_raised=is_raised)
        if child.tail:
            yield child.tail, is_raised


def _format(text: str, value: float, *, is_percent: bool) -> NumberFormat | None:
    shown = _SHOWN.fullmatch(plain_signs(text))
    if not shown:
        return None
    if not shown["fraction"] and not _rounds_to(abs(value) * (100 if is_percent else 1), shown):
        return NumberFormat(is_misleading=True)
    after = shown["after"].replace("%", "", 1) if is_percent else shown["after"]
    return format_of(shown["before"], after, is_percent=is_percent)


def _rounds_to(value: float, shown: re.Match[str]) -> bool:
    """With the last comma or point as a decimal mark, or as none: the file does not say which."""
    groups = re.split("[., ']", shown["digits"])
    digits, exponent = float("".join(groups)), int(shown["exponent"] or 0)
    steps = (10.0 ** (exponent - decimals) for decimals in (0, len(groups[-1]) if groups[1:] else 0))
    return any(abs(value - digits * step) <= 0.51 * step + 1e-9 * value for step in steps)
