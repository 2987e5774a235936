"""Cells that calamine gives as empty and are not: errors, formulas with no value, and merged cells.

An empty count is 1, so one of these read as empty would lower φ without a word.
"""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from xml.etree import ElementTree
from zipfile import ZipFile

NO_VALUE = (
    "The cell holds a formula that was never calculated. Open the workbook in a spreadsheet program, "
    "recalculate it and save it."
)


@dataclass
class FalseBlanks:
    """Rows and columns count from 0. `merged` holds the top row, the bottom row and the column."""

    causes: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)


def _error(code: str) -> str:
    return f"The cell holds the error {code[:20]}." if code else "The cell holds an error."


def find_false_blanks(data: bytes, sheets: set[str]) -> dict[str, FalseBlanks]:
    if not data.startswith(b"PK"):
        return _in_xls(data, sheets)
    archive = ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _in_ods(archive.read("content.xml"), sheets)
    return _in_xlsx(archive, sheets)


def _in_xls(data: bytes, sheets: set[str]) -> dict[str, FalseBlanks]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    found = {}
    for sheet in book.sheets():
        if sheet.name in sheets:
            causes = {
                (row, column): _error(xlrd.error_text_from_code.get(sheet.cell_value(row, column), ""))
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            }
            merged = [(top, below - 1, left) for top, below, left, _ in sheet.merged_cells]
            found[sheet.name] = FalseBlanks(causes, merged)
    return found


# A sheet has up to a million cells, and these find the few that matter without visiting the others.
_XLSX_SUSPECT = re.compile(
    rb"<(?:\w+:)?c( [^>]*)?(?<!/)>\s*(?:(<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[^>]*>))|(?=<(?:\w+:)?v>#))"
    rb"\s*(?:<(?:\w+:)?(?:v|is)\b[^>/]*>([^<]*))?"
)
_XLSX_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+):([A-Z]+\d+)""")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")


def _in_xlsx(archive: ZipFile, sheets: set[str]) -> dict[str, FalseBlanks]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    members = {name.lower(): name for name in archive.namelist()}
    # Programs that cannot calculate store 0 for each formula, and ask for a calculation on opening.
    is_uncalculated = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))
    found = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        if (name := sheet.get("name", "")) in sheets:
            target = next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
            xml = archive.read(members[(target[1:] if target.startswith("/") else f"xl/{target}").lower()])
            corners = [(_position(first), _position(last)) for first, last in _XLSX_MERGE.findall(xml)]
            merged = [(top, bottom, left) for (top, left), (bottom, _) in corners]
            found[name] = FalseBlanks(dict(_xlsx_causes(xml, is_uncalculated)), merged)
    return found


def _xlsx_causes(xml: bytes, is_uncalculated: bool) -> Iterator[tuple[tuple[int, int], str]]:
    for cell in _XLSX_SUSPECT.finditer(xml):
        attributes, value = dict(_ATTRIBUTE.findall(cell[1] or b"")), cell[3]
        kind = attributes.get(b"t", b"n")
        if kind == b"e":
            yield _position(attributes[b"r"]), _error(unescape((value or b"").decode()))
        elif cell[2] and ((is_uncalculated and value in (b"0", b"", None)) or (not value and kind == b"n")):
            yield _position(attributes[b"r"]), NO_VALUE


def _position(reference: bytes) -> tuple[int, int]:
    letters = reference.rstrip(b"0123456789")
    column = 0
    for letter in letters:
        column = column * 26 + letter - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def _in_ods(xml: bytes, sheets: set[str]) -> dict[str, FalseBlanks]:
    found: dict[str, FalseBlanks] = defaultdict(FalseBlanks)
    if b":formula=" not in xml and b"rows-spanned" not in xml and b'"error"' not in xml:
        return found
    name, row = "", 0
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and element.tag == f"{_TABLE}table":
            name, row = element.get(f"{_TABLE}name", ""), 0
        elif event == "end" and element.tag == f"{_TABLE}table-row":
            if name in sheets:
                _scan_ods_row(element, row, found[name])
            row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
            element.clear()
    return found


def _scan_ods_row(cells: ElementTree.Element, row: int, blanks: FalseBlanks) -> None:
    column = 0
    for cell in cells:
        if cell.get(_CALC_TYPE) == "error":
            blanks.causes[row, column] = _error("".join(cell.itertext()))
        elif cell.get(f"{_TABLE}formula") and not cell.get(f"{_OFFICE}value-type") and not len(cell):
            blanks.causes[row, column] = NO_VALUE
        if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            blanks.merged.append((row, row + height - 1, column))
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
