"""Workbooks for tests, written by openpyxl."""

import io
import zipfile
from pathlib import Path

from openpyxl import Workbook, load_workbook

DATA = Path(__file__).parents[2] / "data"


def xlsx(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def formatted(rows, **formats):
    book = load_workbook(io.BytesIO(xlsx(Leaks=rows)))
    for cell, code in formats.items():
        book.active[cell].number_format = code
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def edited(data, member, old, new):
    """The workbook with one of its XML parts changed, as no library would write it."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read(member)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new) if name == member else content)
    return out.getvalue()
