"""A document's components as the rows of a table, which imports again to the same result."""

import json
from typing import Any

from assessments.documents.schema import Document
from assessments.documents.tables.columns import INPUT_COLUMNS, LIST_KEYS, PATHS
from assessments.documents.tables.importing import settled
from assessments.documents.values.rates import Library
from assessments.documents.values.shapes import BAD, at_path
from odhweb.reading.numbers import Decimals, plain_spelling, reads_either_way
from odhweb.reading.tables.spelling import NOTHING, is_quantity
from odhweb.reading.units import names_metric_unit
from odhweb.reading.writing import Cell

_ALWAYS = ("name", "failure_mode", "source", "count", "failure_rate", "leak")


def component_rows(document: Document, library: Library) -> list[list[Cell]]:
    """The headings, then a row for each component. Only columns that are usual or in use are written."""
    components = settled(document, library)["components"]
    values = {
        column: [
            _cell(column.key, component, library, takes_unit=column.takes_unit) for component in components
        ]
        for column in INPUT_COLUMNS
    }
    used = [column for column, cells in values.items() if column.key in _ALWAYS or set(cells) - {None}]
    return [
        [column.title for column in used],
        *map(list, zip(*(values[column] for column in used), strict=True)),
    ]


def _cell(key: str, component: Document, library: Library, *, takes_unit: bool) -> Cell:
    value: Any = at_path(component, PATHS[key])
    if value is BAD or isinstance(value, dict):
        return 1 if key == "count" else None
    if key in LIST_KEYS:
        is_plain = not any(_needs_quoting(name) for name in value)
        return "; ".join(value) if is_plain else json.dumps(value, ensure_ascii=False)
    if takes_unit and "," in value and value not in library and is_quantity(value):
        # The doubt about `153,600 m3` must come back with it.
        is_in_doubt = reads_either_way(value) and names_metric_unit(value)
        return str(value) if is_in_doubt else plain_spelling(value, Decimals.POINT)
    cell: Cell = value
    return cell


def _needs_quoting(name: str) -> bool:
    return (
        name.lower() in {"all", "all modes", *NOTHING}
        or name.startswith("[")
        or any(c in name for c in ";\n\r")
    )
