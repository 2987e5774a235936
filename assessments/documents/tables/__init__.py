"""Component tables: read from a file or a paste, checked against their own figures, and written."""

from assessments.documents.tables.comparing import Comparison, compare_with_sheet
from assessments.documents.tables.exporting import component_rows
from assessments.documents.tables.importing import ComponentTable, join_table, read_component_table
from assessments.documents.tables.pasting import Pasted, read_pasted

__all__ = [
    "Comparison",
    "ComponentTable",
    "Pasted",
    "compare_with_sheet",
    "component_rows",
    "join_table",
    "read_component_table",
    "read_pasted",
]
