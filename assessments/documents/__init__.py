"""The assessment document, `odh-assessment/1`: read, checked and written, in plain Python."""

from assessments.documents.checking import Checked, check_document, parse_document, read_document
from assessments.documents.schema import DEFAULT_MODE, FORMAT, Document
from assessments.documents.values.rates import Library
from assessments.documents.writing import standalone, to_json, to_yaml

__all__ = [
    "DEFAULT_MODE",
    "FORMAT",
    "Checked",
    "Document",
    "Library",
    "check_document",
    "parse_document",
    "read_document",
    "standalone",
    "to_json",
    "to_yaml",
]
