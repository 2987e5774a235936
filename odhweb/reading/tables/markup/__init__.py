"""What a workbook shows and calamine does not give.

An error, a formula with no value and a merged cell come as empty, and an empty count is 1. A unit in a
number format is dropped, 10 with a raised 3 comes as 103, and struck-out text comes as any other. Each would
lower φ without a word.
"""

import io
from zipfile import ZipFile

from odhweb.reading.tables.markup.cells import Markup
from odhweb.reading.tables.markup.ods import in_ods
from odhweb.reading.tables.markup.xls import in_xls
from odhweb.reading.tables.markup.xlsx import in_xlsx

__all__ = ["Markup", "find_markup"]


def find_markup(data: bytes, sheets: set[str]) -> dict[str, Markup]:
    if not data.startswith(b"PK"):
        return in_xls(data, sheets)
    archive = ZipFile(io.BytesIO(data))
    return (in_ods if "content.xml" in archive.namelist() else in_xlsx)(archive, sheets)
