"""What the import page shows of a table before any of it is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from assessments.calculation import calculate
from assessments.documents.diff import value_text
from assessments.documents.tables import Comparison, ComponentTable, compare_with_sheet
from assessments.documents.tables.columns import COMPUTED_COLUMNS, INPUT_COLUMNS, PATHS
from assessments.documents.values.shapes import BAD, at_path
from assessments.filing.services.table_import import with_table
from assessments.filing.views.uploads import MappedColumn, mapped_columns
from assessments.models import Assessment
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.tables.headings import UNIT_COLUMN

ROWS_SHOWN = 200
_OPTIONS = {
    "Inputs": [(column.key, column.title) for column in INPUT_COLUMNS]
    + [(UNIT_COLUMN, "Unit of the column before")],
    "The sheet's own results": [(column.key, f"{column.title}, to compare") for column in COMPUTED_COLUMNS],
}
_WITH_UNITS = {column.key for column in INPUT_COLUMNS if column.takes_unit} | {"sheet_rate", "sheet_phi"}


@dataclass(frozen=True)
class ShownRow:
    line: int
    cells: list[str]
    is_refused: bool
    differs: bool


@dataclass
class Preview:
    """`outcomes` holds the modes of the result that each way of importing would give."""

    table: ComponentTable
    fingerprint: str
    columns: list[MappedColumn]
    existing: int
    problems: Sequence[Problem] = ()
    append_problems: Sequence[Problem] = ()
    outcomes: dict[str, list[Any]] = field(default_factory=dict)
    comparison: Comparison | None = None
    titles: list[str] = field(default_factory=list)
    rows: list[ShownRow] = field(default_factory=list)

    options = _OPTIONS

    @property
    def modes(self) -> list[tuple[Any, ...]]:
        return list(zip(*self.outcomes.values(), strict=True))


def fingerprint(table: ComponentTable) -> str:
    """Only rows that the engineer has seen in a preview are stored."""
    return sha256_of_text(canonical_json(table.components))


def preview_of(draft: Assessment, table: ComponentTable) -> Preview:
    content = draft.record.content
    preview = Preview(
        table,
        fingerprint(table),
        mapped_columns(table.table, _WITH_UNITS, table.assumed_units),
        existing=len(content["document"]["components"]),
    )
    try:
        result = calculate(with_table(draft, table, append=False).inputs).to_json(outages=False)
    except InvalidInput as invalid:
        preview.problems = invalid.problems
    else:
        preview.comparison = compare_with_sheet(table, result)
        preview.outcomes = {"Now": content["result"]["modes"], "After replacing": result["modes"]}
    if preview.existing and not preview.problems:
        try:
            appended = calculate(with_table(draft, table, append=True).inputs)
            preview.outcomes["After appending"] = appended.to_json(outages=False)["modes"]
        except InvalidInput as invalid:
            preview.append_problems = invalid.problems
    _add_rows(preview)
    return preview


def _add_rows(preview: Preview) -> None:
    """Of a long table, the rows that need a look are shown first."""
    table = preview.table
    refused = {problem.line for problem in preview.problems}
    differing = {each.line for each in preview.comparison.differences} if preview.comparison else set()
    pairs = sorted(
        zip(table.rows, table.components, strict=True),
        key=lambda pair: pair[0].line not in refused and pair[0].line not in differing,
    )
    pairs = sorted(pairs[:ROWS_SHOWN], key=lambda pair: pair[0].line)
    cells = {column.title: [_text(tree, column.key) for _, tree in pairs] for column in INPUT_COLUMNS}
    preview.titles = [title for title, texts in cells.items() if any(texts)]
    preview.rows = [
        ShownRow(
            row.line,
            [cells[title][i] for title in preview.titles],
            row.line in refused,
            row.line in differing,
        )
        for i, (row, _) in enumerate(pairs)
    ]


def _text(component: dict[str, Any], key: str) -> str:
    value = at_path(component, PATHS[key])
    return "" if value is BAD or isinstance(value, dict) else value_text(value)
