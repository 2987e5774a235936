"""Headings that mean different things in different sheets. Their cells tell which."""

from collections.abc import Iterator
from dataclasses import replace

from assessments.documents.tables.columns import COLUMNS, LEAK_KEYS
from assessments.documents.tables.rows import is_whole
from odhweb.reading.tables import Table
from odhweb.reading.tables.headings import Heading, find_header
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.tables.spelling import bare_number
from odhweb.reading.tables.table import build_table


def with_meanings_settled(table: Table, choices: Choices) -> Table:
    namesakes = [heading.index for heading in _namesakes(table) if heading.index not in choices.keys]
    if namesakes:
        choices = Choices({**choices.keys, **dict.fromkeys(namesakes)}, choices.units)
        table = _mapped_again(table, choices)
    return _with_fixed_f(table, choices)


def _namesakes(table: Table) -> Iterator[Heading]:
    """“Sources” may hold references, and “Amount” a count."""
    for key in ("sources", "amount"):
        heading = table.heading_of(key)
        rows = [row.cells for row in table.rows if key in row.cells] if heading else []
        if heading is None or not rows:
            continue
        if key == "sources":
            is_other = all("leak" in cells and not cells["leak"][0].isalpha() for cells in rows)
        else:
            is_other = not heading.unit and all(bare_number(cells[key]) is not None for cells in rows)
        if is_other and heading.text.casefold() == key:
            yield heading


def _mapped_again(table: Table, choices: Choices) -> Table:
    again = build_table(table.sheet, find_header(table.sheet, COLUMNS), COLUMNS, choices, is_whole)
    problems = list(dict.fromkeys(table.problems + again.problems))
    return replace(table, headings=again.headings, rows=again.rows, problems=problems)


def _with_fixed_f(table: Table, choices: Choices) -> Table:
    """“Fatality factor” is the sheet's own result, unless only some rows have one: then they fix it."""
    heading = table.heading_of("sheet_f")
    others = map(table.heading_of, ("fixed_f", "sheet_oxygen", "sheet_phi"))
    if heading is None or heading.index in choices.keys or any(others):
        return table
    with_leak = [row for row in table.rows if not LEAK_KEYS.isdisjoint(row.cells)]
    if with_leak and all("sheet_f" in row.cells for row in with_leak):
        table.notes.append(
            f"{heading.label} was taken as the sheet's own result: it is compared, and not used."
        )
        return table
    table.notes.append(f"{heading.label} fixes the fatality factor of the rows that have one.")
    return _mapped_again(table, Choices({**choices.keys, heading.index: "fixed_f"}, choices.units))
