"""A block of cells copied from a spreadsheet, as components."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from assessments.documents.tables.columns import COLUMNS, PATHS
from assessments.documents.tables.guards import group_totals
from assessments.documents.tables.meanings import with_meanings_settled
from assessments.documents.tables.rows import ComponentRows, is_whole
from odhweb.reading.display import System
from odhweb.reading.limits import MAX_PROBLEMS, refuse_large_file
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables.delimited import split_cells
from odhweb.reading.tables.headings import Header, find_header
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.tables.sheets import Sheet
from odhweb.reading.tables.table import Table, build_table, ignored_columns


@dataclass(frozen=True)
class Pasted:
    """`keys` are the component's keys that the block gives. `offsets` are the rows' places in it, from 0."""

    rows: list[dict[str, Any]]
    offsets: list[int]
    keys: list[str]
    has_header: bool
    notes: list[str]


def read_pasted(
    text: str, keys: Sequence[str], mode_names: Collection[str] = (), system: System = "us"
) -> Pasted:
    """With no headings of its own, the block's cells go to `keys` in turn. An invalid cell keeps its text."""
    refuse_large_file(text.encode(errors="replace"))
    sheet = split_cells(text.replace("\r\n", "\n").replace("\r", "\n"), "\t")
    if not sheet.rows and not sheet.fault:
        return Pasted([], [], [], has_header=False, notes=[])
    header = _header(sheet)
    if header:
        table = with_meanings_settled(build_table(sheet, header, COLUMNS, None, is_whole), Choices())
    else:
        table = _by_position(sheet, keys)
    read = ComponentRows(table, mode_names, system, is_paste=True)
    # A block may hold only some of the columns, so a missing one is no fault here.
    problems = [problem for problem in table.problems if problem not in table.missing]
    if problems := [*problems, *read.problems, *(group_totals(table) if header else ())]:
        raise InvalidInput(problems[:MAX_PROBLEMS])
    given = [str(PATHS[heading.key][0]) for heading in table.headings if heading.key in PATHS]
    given += [key for tree in read.trees for key in tree]
    notes = [*read.notes, *table.notes, *ignored_columns(table)]
    offsets = [row.line - 1 for row in read.rows]
    return Pasted(read.trees, offsets, list(dict.fromkeys(given)), header is not None, notes)


def _header(sheet: Sheet) -> Header | None:
    """A row of data can look like headings too, as “Device”, “leak” does."""
    header = find_header(sheet, COLUMNS)
    if header is None or any(cell[:1].isdigit() for cell in header.texts):
        return None
    has_numbers = any(cell[:1].isdigit() for _, cells in sheet.rows[header.end :][:20] for cell in cells)
    return header if header.fit > 2 or (header.start == 0 and has_numbers) else None


def _by_position(sheet: Sheet, keys: Sequence[str]) -> Table:
    width = min(len(keys), max((len(cells) for _, cells in sheet.rows), default=0))
    choices = Choices(dict(enumerate("fixed_f" if key == "fatality_factor" else key for key in keys)))
    return build_table(
        sheet, Header(0, 0, [], 0), COLUMNS, choices, lambda cells: len(cells) >= min(width, 3)
    )
