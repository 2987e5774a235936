"""The columns that hold a document. Each is named as its key, and is null where that is not given."""

from collections.abc import Iterable
from typing import Any

from django.db import models

from assessments.documents.values.shapes import Key

_BY_JSON_TYPE: dict[str, type[Any]] = {
    "string": models.TextField,
    "integer": models.PositiveIntegerField,
    "number": models.FloatField,
    "boolean": models.BooleanField,
}


def add_columns(model: type[models.Model], keys: Iterable[Key], *, blank: bool = False) -> None:
    for key in keys:
        column = _BY_JSON_TYPE.get(key.node.json_schema().get("type", ""), models.JSONField)
        column(null=not key.required, blank=blank).contribute_to_class(model, key.name)
