"""The markup of an xlsx workbook.

A sheet has up to a million cells, and patterns find the few that matter without visiting the others.
"""

import re
from collections.abc import Iterator, Mapping
from html import unescape
from typing import TypeVar
from xml.etree import ElementTree
from zipfile import ZipFile

from odhweb.reading.tables.markup.cells import (
    NO_VALUE,
    Markup,
    NumberFormat,
    Position,
    Runs,
    error,
    read_format,
)
from odhweb.reading.tables.sheets import column_letter

Style = TypeVar("Style")

_CELL = rb"<(?:\w+:)?c( [^>]*)?(?<!/)>\s*"
_SUSPECT = re.compile(
    _CELL + rb"(?:(<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[^>]*>))|(?=<(?:\w+:)?v>#))"
    rb"\s*(?:<(?:\w+:)?(?:v|is)\b[^>]*>([^<]*))?"
)
_SHARED_TEXT = re.compile(rb"""<(?:\w+:)?c( [^>]*\bt=["']s["'][^>]*)>\s*<(?:\w+:)?v>(\d+)""")
_INLINE_RUNS = re.compile(_CELL + rb"<(?:\w+:)?is>(.*?)</(?:\w+:)?is>", re.DOTALL)
_STRING = re.compile(rb"<(?:\w+:)?si\b(?:[^>]*/>|.*?</(?:\w+:)?si>)", re.DOTALL)
_PHONETIC = re.compile(rb"<(?:\w+:)?rPh\b.*?</(?:\w+:)?rPh>", re.DOTALL)
_RUN = re.compile(rb"(.*?)<(?:\w+:)?t(?: [^>]*)?>([^<]*)", re.DOTALL)
_RAISED = re.compile(rb"""val=["']superscript""")
_STRUCK = re.compile(rb"""<(?:\w+:)?strike\b(?![^>]*val=["'](?:0|false))""")
_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+):([A-Z]+\d+)""")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_NO_REFERENCE = re.compile(rb"<(?:\w+:)?c(?=[ >/])(?![^>]* r=)")
_ROW_OR_CELL = re.compile(rb"(<(?:\w+:)?(row|c))(?=[ >/])([^>]*)")
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


def in_xlsx(archive: ZipFile, sheets: set[str]) -> dict[str, Markup]:
    members = {name.lower(): name for name in archive.namelist()}

    def part(target: str) -> bytes:
        name = members.get((target[1:] if target.startswith("/") else f"xl/{target}").lower())
        return archive.read(name) if name else b""

    book = ElementTree.fromstring(part("workbook.xml"))
    targets = {
        link.get("Id"): link.get("Target", "")
        for link in ElementTree.fromstring(part("_rels/workbook.xml.rels"))
    }
    # Programs that cannot calculate store 0 for each formula, and ask for a calculation on opening.
    is_uncalculated = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))
    styles, strings = part("styles.xml"), part("sharedStrings.xml")
    formats, struck_styles = _formats_by_style(styles), _struck_styles(styles)
    raised, struck = _strings_with(_RAISED, strings), _strings_with(_STRUCK, strings)
    found = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        if (name := sheet.get("name", "")) in sheets:
            xml = part(next(targets[value] for key, value in sheet.items() if key.endswith("}id")))
            xml = _with_references(xml)
            corners = [(_position(first), _position(last)) for first, last in _MERGE.findall(xml)]
            merged = [(top, bottom, left) for (top, left), (bottom, _) in corners]
            found[name] = Markup(dict(_causes(xml, is_uncalculated)), merged, dict(_formatted(xml, formats)))
            for position, runs in _cells_with(_RAISED, xml, raised):
                found[name].add_raised(position, runs)
            found[name].struck = [
                position
                for position, _ in (*_formatted(xml, struck_styles), *_cells_with(_STRUCK, xml, struck))
            ]
    return found


def _with_references(xml: bytes) -> bytes:
    """A cell need not say where it is: it then follows the one before."""
    row = column = -1

    def placed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = dict(_ATTRIBUTE.findall(tag[3])).get(b"r")
        if tag[2] == b"row":
            row, column = int(given) - 1 if given else row + 1, -1
            return tag[0]
        column = _position(given)[1] if given else column + 1
        return tag[0] if given else tag[1] + f' r="{column_letter(column)}{row + 1}"'.encode() + tag[3]

    return _ROW_OR_CELL.sub(placed, xml) if _NO_REFERENCE.search(xml) else xml


def _causes(xml: bytes, is_uncalculated: bool) -> Iterator[tuple[Position, str]]:
    for cell in _SUSPECT.finditer(xml):
        attributes, value = dict(_ATTRIBUTE.findall(cell[1])), cell[3]
        kind = attributes.get(b"t", b"n")
        if kind == b"e":
            yield _position(attributes[b"r"]), error(unescape((value or b"").decode()))
        elif cell[2] and (
            value is None
            or (is_uncalculated and value in (b"0", b""))
            or (not value.strip() and kind == b"n")
        ):
            yield _position(attributes[b"r"]), NO_VALUE


def _formats_by_style(xml: bytes) -> dict[bytes, NumberFormat]:
    if not xml:
        return {}
    styles = ElementTree.fromstring(xml)
    codes = _BUILT_IN_FORMATS | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        b"%d" % index: shown
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (shown := read_format(codes.get(style.get("numFmtId", ""), "")))
    }


def _struck_styles(xml: bytes) -> dict[bytes, bool]:
    if not _STRUCK.search(xml):
        return {}
    styles = ElementTree.fromstring(xml)
    fonts = {
        str(index)
        for index, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(mark.get("val") not in ("0", "false") for mark in font.iterfind("{*}strike"))
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index: True for index, style in used if style.get("fontId") in fonts}


def _formatted(xml: bytes, formats: Mapping[bytes, Style]) -> Iterator[tuple[Position, Style]]:
    if formats:
        styled = rb"""<(?:\w+:)?c((?: [^>]*)? s=["'](%b)["'][^>]*)(?<!/)>""" % b"|".join(formats)
        for cell in re.finditer(styled, xml):
            yield _place(cell[1]), formats[cell[2]]


def _strings_with(mark: re.Pattern[bytes], xml: bytes) -> dict[int, Runs]:
    strings = enumerate(_STRING.findall(xml)) if mark.search(xml) else ()
    return {index: _runs(string) for index, string in strings if mark.search(string)}


def _cells_with(
    mark: re.Pattern[bytes], xml: bytes, shared: Mapping[int, Runs]
) -> Iterator[tuple[Position, Runs]]:
    for cell in _SHARED_TEXT.finditer(xml) if shared else ():
        if runs := shared.get(int(cell[2])):
            yield _place(cell[1]), runs
    for cell in _INLINE_RUNS.finditer(xml) if mark.search(xml) else ():
        if mark.search(cell[2]):
            yield _place(cell[1]), _runs(cell[2])


def _runs(xml: bytes) -> Runs:
    runs, position, xml = [], 0, _PHONETIC.sub(b"", xml)
    while run := _RUN.match(xml, position):
        runs.append((unescape(run[2].decode()), bool(_RAISED.search(run[1]))))
        position = run.end()
    return runs


def _place(attributes: bytes) -> Position:
    return _position(dict(_ATTRIBUTE.findall(attributes))[b"r"])


def _position(reference: bytes) -> Position:
    letters = reference.rstrip(b"0123456789")
    column = 0
    for letter in letters:
        column = column * 26 + letter - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1
