"""A table that is being imported, and how its columns are read.

The file travels in the preview's form, so no process or folder holds it between two requests.
"""

import base64
from collections.abc import Container, Mapping
from dataclasses import dataclass

from django.http import HttpRequest, QueryDict

from odhweb.reading.limits import MAX_FILE_BYTES
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables import Table
from odhweb.reading.tables.headings import Heading
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.tables.sheets import MAX_COLUMNS, column_letter
from odhweb.reading.wording import printable

_SAMPLES = 3


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.data).decode()


@dataclass(frozen=True)
class MappedColumn:
    heading: Heading
    letter: str
    samples: list[str]
    assumed_unit: str
    shows_unit: bool


def posted_upload(request: HttpRequest) -> Upload:
    if file := request.FILES.get("file"):
        return Upload(printable(file.name or "", 120), file.read(MAX_FILE_BYTES + 1))
    try:
        data = base64.b64decode(request.POST["data"], validate=True)
    except (KeyError, ValueError):
        raise InvalidInput.at((), "Choose a file.") from None
    return Upload(printable(request.POST.get("name", ""), 120), data)


def posted_choices(posted: QueryDict) -> Choices:
    if posted.get("sheet", "") != posted.get("mapped_sheet", ""):
        return Choices()  # they were made for another sheet
    columns = [index for index in range(MAX_COLUMNS) if f"key-{index}" in posted]
    return Choices(
        keys={index: posted.get(f"key-{index}") or None for index in columns},
        units={index: printable(posted.get(f"unit-{index}", ""), 40) for index in columns},
    )


def mapped_columns(
    table: Table, with_units: Container[str], assumed_units: Mapping[str, str] | None = None
) -> list[MappedColumn]:
    """Those that have a heading or a value."""
    columns = []
    for heading in table.headings:
        cells = (cell for row in table.rows for cell in row.others[heading.index : heading.index + 1] if cell)
        samples = list(dict.fromkeys(cells))[:_SAMPLES]
        assumed = (assumed_units or {}).get(heading.key or "", "")
        shows_unit = heading.key is None or heading.key in with_units or bool(heading.unit)
        if heading.text or samples:
            columns.append(MappedColumn(heading, column_letter(heading.index), samples, assumed, shows_unit))
    return columns
