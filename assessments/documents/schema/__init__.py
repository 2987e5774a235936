"""The keys of `odh-assessment/1`, each declared once. See “Adding to it” in docs/architecture.md."""

from assessments.documents.schema.common import NAME, Document
from assessments.documents.schema.components import COMPONENT, MAX_COMPONENTS, ROW_KEYS
from assessments.documents.schema.document import (
    DISCUSSION,
    DOCUMENT,
    FORMAT,
    LIBRARY,
    NAMED_LISTS,
    TOP_KEYS,
)
from assessments.documents.schema.leaks import LEAK_MODELS
from assessments.documents.schema.modes import DEFAULT_MODE

__all__ = [
    "COMPONENT",
    "DEFAULT_MODE",
    "DISCUSSION",
    "DOCUMENT",
    "FORMAT",
    "LEAK_MODELS",
    "LIBRARY",
    "MAX_COMPONENTS",
    "NAME",
    "NAMED_LISTS",
    "ROW_KEYS",
    "TOP_KEYS",
    "Document",
]
