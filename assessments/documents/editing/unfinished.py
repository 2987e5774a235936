"""A document while it is being typed: its values may be wrong, but it keeps the schema's shape."""

from typing import Any

from assessments.documents.checking import walk
from assessments.documents.schema import DOCUMENT, Document
from assessments.documents.values.rates import Library
from assessments.documents.values.shapes import BAD, JsonSchema
from odhweb.reading.problems import InvalidInput, KeyPath

_SCHEMA = DOCUMENT.json_schema()
_HOLDERS, _HOLDER_TYPES = {dict, list}, ("object", "array")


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
            if type(child) in _HOLDERS or inner.get("type") in _HOLDER_TYPES:
                _require_shape(child, inner, (*path, key))
    elif isinstance(value, list):
        if "items" not in schema:
            raise InvalidInput.at(path, "A list does not belong here.")
        entry = schema["items"]
        # Most rows hold nothing but single values, and that is seen without a look at each.
        flat = {
            key
            for key, inner in entry.get("properties", {}).items()
            if inner.get("type") not in _HOLDER_TYPES
        }
        for index, child in enumerate(value):
            is_flat = flat and type(child) is dict and flat >= child.keys()
            if not (is_flat and _HOLDERS.isdisjoint(map(type, child.values()))):
                _require_shape(child, entry, (*path, index))
    elif schema.get("type") in _HOLDER_TYPES:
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
