"""A document while it is being typed: its values may be wrong, but it keeps the schema's shape."""

from typing import Any

from assessments.documents.checking import walk
from assessments.documents.schema import DOCUMENT, Document
from assessments.documents.values.rates import Library
from assessments.documents.values.shapes import BAD, JsonSchema
from odhweb.reading.problems import InvalidInput, KeyPath

_SCHEMA = DOCUMENT.json_schema()


def shaped(tree: object) -> Document:
    """Refuses what no form could show: an unknown key, or a list or a group where none belongs."""
    _require_shape(tree, _SCHEMA, ())
    assert isinstance(tree, dict)
    return tree


def _require_shape(value: object, schema: JsonSchema, path: KeyPath) -> None:
    if isinstance(value, dict):
        group = schema if schema.get("type") == "object" else _group_among(schema.get("anyOf", []), path)
        keys = group.get("properties", {})
        for key, child in value.items():
            inner = keys.get(key) or group["additionalProperties"]
            if not inner:
                raise InvalidInput.at((*path, key), "An assessment has no such key.")
            _require_shape(child, inner, (*path, key))
    elif isinstance(value, list):
        if "items" not in schema:
            raise InvalidInput.at(path, "A list does not belong here.")
        for index, child in enumerate(value):
            _require_shape(child, schema["items"], (*path, index))
    elif schema.get("type") in ("object", "array"):
        raise InvalidInput.at(path, "A single value does not belong here.")


def _group_among(forms: list[JsonSchema], path: KeyPath) -> JsonSchema:
    for form in forms:
        if form.get("type") == "object":
            return form
    raise InvalidInput.at(path, "A group of keys does not belong here.")


def as_stored(tree: Document, library: Library) -> Document:
    """The normal form, with the typed text wherever it has none, so that `"12"` and `12` compare equal."""
    try:
        walked = walk(tree, library)
    except InvalidInput:
        return tree
    return dict(_with_typed(walked.document, walked.expansion.tree))


def _with_typed(normal: Any, typed: Any) -> Any:
    if normal is BAD:
        return typed
    if isinstance(normal, dict):
        by_name = {key.strip(): value for key, value in typed.items()}
        return {key: _with_typed(value, by_name.get(key)) for key, value in normal.items()}
    if isinstance(normal, list):
        return [_with_typed(value, was) for value, was in zip(normal, typed, strict=True)]
    return normal
