"""A component table read from a file or a paste, and joined to a document."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from assessments.documents.checking import Checked, check_document, walk
from assessments.documents.schema import MAX_COMPONENTS
from assessments.documents.tables.columns import COLUMNS, INPUT_COLUMNS, PATHS
from assessments.documents.tables.guards import doubts
from assessments.documents.tables.meanings import with_meanings_settled
from assessments.documents.tables.rows import ComponentRows, is_whole
from assessments.documents.values.rates import Library
from assessments.documents.values.shapes import at_path
from odhweb.reading.display import System
from odhweb.reading.limits import MAX_PROBLEMS
from odhweb.reading.numbers import Decimals, plain_spelling, reads_either_way
from odhweb.reading.problems import InvalidInput, Problem, Refused
from odhweb.reading.tables import Table
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.tables.sheets import TOO_MANY_ROWS, Row
from odhweb.reading.tables.spelling import is_quantity
from odhweb.reading.tables.table import choose_table, ignored_columns, read_sheets


@dataclass(frozen=True)
class ComponentTable:
    """`components` are trees of text, one for each of `rows`. With `problems`, none may be used."""

    table: Table
    rows: list[Row]
    components: list[dict[str, Any]]
    assumed_units: dict[str, str]
    notes: list[str]
    problems: list[Problem]


def mode_names_of(tree: object) -> list[str]:
    """They tell whether a comma in a table's “Modes” parts two names or belongs to one."""
    return _names_in(tree, "modes")


def _names_in(tree: object, key: str) -> list[str]:
    entries = at_path(tree, (key,))
    names = [at_path(entry, ("name",)) for entry in entries] if isinstance(entries, list) else []
    return [name.strip() for name in names if isinstance(name, str)]


def read_component_table(
    data: bytes,
    *,
    sheet: str | None = None,
    choices: Choices | None = None,
    mode_names: Collection[str] = (),
    system: System = "us",
) -> ComponentTable:
    """Raises `InvalidInput` only for a file that cannot be opened; other faults leave a table to preview."""
    choices = choices or Choices()
    table = choose_table(read_sheets(data, COLUMNS), COLUMNS, sheet, choices, is_whole)
    table = with_meanings_settled(table, choices)
    read = ComponentRows(table, mode_names, system)
    problems = [*table.problems, *doubts(table, choices), *read.problems]
    if len(read.trees) > MAX_COMPONENTS:
        problems = [Problem((), TOO_MANY_ROWS)]
    elif not read.trees and not problems:
        problems = [Problem((), "The table has headings but no rows.")]
    notes = [*read.notes, *table.notes, *ignored_columns(table)]
    if read.trees and not table.heading_of("count"):
        notes.insert(0, "No column gives a count: each row is one item.")
    return ComponentTable(table, read.rows, read.trees, read.assumed_units, notes, problems[:MAX_PROBLEMS])


def join_table(tree: object, table: ComponentTable, library: Library, *, append: bool = False) -> Checked:
    """The document with the table's components after its own, or in their place. All or nothing.

    A fault in the table has the table's line and heading; one in the document has its path and no line.
    """
    if any(not problem.path or not problem.line for problem in table.problems):
        raise InvalidInput(table.problems)  # the columns themselves are in doubt
    document = settled(tree, library)
    if document is not tree and (in_doubt := list(_in_doubt(table))):
        raise InvalidInput([*table.problems, *in_doubt][:MAX_PROBLEMS])
    kept = document.get("components") if append else None
    kept = kept if isinstance(kept, list) else []
    sources = set(_names_in(document, "sources"))
    added = [_with_sources_parted(row, sources) if "sources" in row else row for row in table.components]
    try:
        checked = check_document(document | {"components": [*kept, *added]}, library)
    except InvalidInput as invalid:
        known = {(problem.line, problem.path) for problem in table.problems}
        placed = [_in_table(problem, table, len(kept)) for problem in invalid.problems]
        problems = [*table.problems, *(p for p in placed if (p.line, p.path) not in known)]
        raise InvalidInput(sorted(problems, key=lambda problem: problem.line or 0)) from None
    if table.problems:
        raise InvalidInput(table.problems)
    return checked


def _with_sources_parted(component: dict[str, Any], known: set[str]) -> dict[str, Any]:
    """Only the document tells whether a comma parts two names or belongs to one."""
    names = []
    for name in component["sources"]:
        by_comma = [part.strip() for part in name.split(",")]
        names += by_comma if name not in known and known.issuperset(by_comma) else [name]
    return component | {"sources": names}


def _in_doubt(table: ComponentTable) -> Iterator[Problem]:
    """A document's decimal commas say nothing about a table that came from elsewhere."""
    measured = {column.key for column in INPUT_COLUMNS if column.takes_unit}
    for heading in table.table.headings:
        for row in table.rows if heading.key in measured else ():
            cell = row.cells.get(str(heading.key))
            if cell and is_quantity(cell) and reads_either_way(cell):
                try:
                    plain_spelling(cell, Decimals.MIXED)
                except Refused as refusal:
                    yield Problem((heading.label,), str(refusal), row.line)


def settled(tree: object, library: Library) -> dict[str, Any]:
    """The document with no number left whose value depends on the others.

    `1,500 m^3` is 1.5 m³ beside a row's `2,5 scfm`, and must not become 1500 when that row is replaced.
    """
    walked = walk(tree, library)
    document, reading = walked.document, walked.reading
    assert isinstance(tree, dict)
    if reading.decimals is Decimals.POINT:
        return tree
    if reading.problems:
        raise InvalidInput(reading.problems)
    for path, text in reading.quantities.items():
        if reads_either_way(text):
            at_path(document, path[:-1])[path[-1]] = plain_spelling(text, reading.decimals)
    return document


def _in_table(problem: Problem, table: ComponentTable, kept: int) -> Problem:
    match problem.path:
        case ("components", int(index), *inner) if index >= kept:
            row = table.rows[index - kept]
            keys = [key for key, path in PATHS.items() if path[: len(inner)] == tuple(inner[: len(path)])]
            keys.sort(key=lambda key: key not in row.cells)
            heading = next(filter(None, map(table.table.heading_of, keys)), None) if inner else None
            return Problem((heading.label,) if heading else tuple(inner), problem.message, row.line)
    return problem
