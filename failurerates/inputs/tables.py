"""An edition's rates to and from a table file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from failurerates.inputs.drafting import MOST_RATES
from failurerates.inputs.entries import Entries
from failurerates.models import FailureRate
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables import Column, read_table
from odhweb.reading.tables.spelling import NOTHING, bare_number
from odhweb.reading.writing import Cell

COLUMNS = (
    Column("component", "Component", "equipment, system, ?name, ?item"),
    Column("failure_mode", "Failure mode", "?mode, ?failure"),
    Column(
        "rate",
        "Rate",
        "failure rate, fail rate, median failure rate, value, lambda, λ, new rate",
        required=True,
        numeric=True,
        takes_unit=True,
    ),
    Column("replaces", "Replaces", "supersedes, replaced key, old key, corrects"),
    Column("key", "Key", "library key"),
    Column("table", "Table", "section"),
    Column("leak_area", "Leak area", "leak size, hole size"),
    Column("basis", "Basis", "reference, source, note, notes, comment, comments, remarks"),
)


@dataclass(frozen=True, slots=True)
class RateTable:
    """`notes` say what the reader assumed or left out."""

    rows: list[Entries]
    notes: list[str]


def read_rate_table(data: bytes, sheet: str | None = None) -> RateTable:
    """A rate's unit is in its cell, in the next column or in the heading. None is ever assumed."""
    table = read_table(data, COLUMNS, sheet)
    if table.problems:
        raise InvalidInput(table.problems)
    if not table.rows:
        raise InvalidInput.at((), "The table has headings but no rates.")
    if len(table.rows) > MOST_RATES:
        raise InvalidInput.at((), f"The table has {len(table.rows):,} rows; an edition holds {MOST_RATES:,}.")
    rows, notes, above, repeated = [], list(table.notes), "", 0
    for row in table.rows:
        cells = {key: str(cell) for key, cell in row.cells.items()}
        if cells.get("replaces", "").lower() in NOTHING:
            del cells["replaces"]
        if "rate" in cells and bare_number(cells["rate"]) is not None:
            cells["rate"] = f"{cells['rate']} {table.unit_of('rate')}".strip()
        if above and "component" not in cells and "replaces" not in cells:
            cells["component"], repeated = above, repeated + 1
        above = cells.get("component", "")
        rows.append(Entries(cells, row.line))
    if repeated:
        notes.append(f"A blank component was read as the one above it, in {repeated:,} of the rows.")
    return RateTable(rows, notes)


def table_rows(rates: Iterable[FailureRate]) -> Iterator[list[Cell]]:
    """Headings and rows that `read_rate_table` reads back the same."""
    yield [column.title for column in COLUMNS]
    for rate in rates:
        cells = rate.content | {"key": rate.key}
        yield [cells[column.key] for column in COLUMNS]
