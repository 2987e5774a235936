"""The markup of an xls workbook."""

import io
from itertools import pairwise
from typing import Any

from odhweb.reading.tables.markup.cells import Markup, Position, error, read_format

_SUPERSCRIPT = 1


def in_xls(data: bytes, sheets: set[str]) -> dict[str, Markup]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    formats = [read_format(codes.get(style.format_key, "")) for style in book.xf_list]
    found = {}
    for sheet in book.sheets():
        if sheet.name not in sheets:
            continue
        markup = Markup(merged=[(top, below - 1, left) for top, below, left, _ in sheet.merged_cells])
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    code = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "")
                    markup.causes[row, column] = error(code)
                elif kind == xlrd.XL_CELL_NUMBER and (shown := formats[sheet.cell_xf_index(row, column)]):
                    markup.formats[row, column] = shown
        _add_raised(markup, book, sheet)
        markup.struck = _struck(book, sheet)
        found[sheet.name] = markup
    return found


def _struck(book: Any, sheet: Any) -> list[Position]:
    fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
    if not fonts:
        return []
    cells = ((row, column) for row in range(sheet.nrows) for column in range(sheet.row_len(row)))
    whole = [cell for cell in cells if book.xf_list[sheet.cell_xf_index(*cell)].font_index in fonts]
    in_part = sheet.rich_text_runlist_map.items()
    return whole + [cell for cell, runs in in_part if any(font in fonts for _, font in runs)]


def _add_raised(markup: Markup, book: Any, sheet: Any) -> None:
    raised = {index for index, font in enumerate(book.font_list) if font.escapement == _SUPERSCRIPT}
    for position, fonts in sheet.rich_text_runlist_map.items():
        if any(font in raised for _, font in fonts):
            text = sheet.cell_value(*position)
            starts = pairwise([(0, None), *fonts, (len(text), None)])
            markup.add_raised(
                position, [(text[start:end], font in raised) for (start, font), (end, _) in starts]
            )
