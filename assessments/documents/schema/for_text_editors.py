"""A JSON Schema of documents as people write them. `Node.json_schema` describes them as they are stored."""

from assessments.documents.schema.document import DOCUMENT, FORMAT, SCHEMA_POINTER
from assessments.documents.schema.standard import KEY_PATTERN, StandardName
from assessments.documents.values.fluids import GAS_NAMES, GasOrMixture, gas_pattern
from assessments.documents.values.rates import LibraryValue, Probability, Rate
from assessments.documents.values.scalars import (
    FLAG_WORDS,
    Choice,
    Count,
    Flag,
    Measured,
    Number,
    Text,
    any_spelling,
)
from assessments.documents.values.shapes import ByName, Group, JsonSchema, Key, ListOf, Node, TextOrGroup

_EMPTY = {"$ref": "#/definitions/empty"}
# A leak may start with a valve's Cv or Kv.
_IS_WORD = r"^\s*(?![CcKk]_?[Vv])[A-Za-z]"
# `patternErrorMessage` is what the editors built on VS Code's language servers show.
_WITH_UNIT = {
    "type": "string",
    "pattern": r"^(?!\s*[-+.0-9][-+0-9\s.,eEx×*^]*$)",
    "patternErrorMessage": "Give the number with its unit.",
}
_NUMBER_AS_TEXT = {"pattern": r"^\s*[^A-Za-z\s]", "patternErrorMessage": "Give a number."}


def document_schema() -> JsonSchema:
    whole = _written(DOCUMENT, is_given=True)
    whole["properties"][SCHEMA_POINTER] = {"type": "string", "description": "The address of this schema."}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": FORMAT,
        "description": "An oxygen deficiency hazard assessment.",
        **whole,
        "definitions": {"empty": {"type": ["null", "string"], "pattern": r"^\s*$"}},
    }


def _of_key(key: Key) -> JsonSchema:
    stored = key.json_schema()
    said = {"title": stored["title"], "description": stored["description"]}
    examples = [*key.suggestions] or ([stored["example"]] if "example" in stored else [])
    written = _written(key.node, is_given=bool(key.required))
    may_be_empty = not key.required or not isinstance(key.node, Group)
    return (
        said
        | ({"examples": examples} if examples else {})
        | (_or_empty(written) if may_be_empty else written)
    )


def _or_empty(schema: JsonSchema) -> JsonSchema:
    return {"anyOf": [schema, _EMPTY]}


def _written(node: Node, *, is_given: bool = False) -> JsonSchema:
    match node:
        case Group():
            return _group(node, is_given=is_given)
        case ListOf():
            entry = _written(node.entry, is_given=True)
            several = {"type": "array", "items": entry, "maxItems": node.most}
            return several if isinstance(node.entry, Group) else {"anyOf": [several, entry]}
        case ByName():
            names = node.names_schema() | {"additionalProperties": _or_empty(_written(node.entry))}
            word = _one_of([node.word], any_spelling([node.word]))
            return {"anyOf": [names, *word["anyOf"]]} if node.word else names
        case TextOrGroup():
            return {"anyOf": [_written(node.text), _written(node.group)]}
    return _single(node)


def _group(group: Group, *, is_given: bool) -> JsonSchema:
    properties = {name: _of_key(key) for name, key in group.keys.items()}
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    if not group.required:
        return schema
    if is_given:
        for name in group.required:
            properties[name] |= {"not": _EMPTY}
        return schema | {"required": list(group.required)}
    # A group whose values are all empty counts as not given.
    needed = {
        "required": list(group.required),
        "properties": {name: {"not": _EMPTY} for name in group.required},
    }
    return schema | {"if": {"additionalProperties": _EMPTY}, "else": needed}


def _single(node: Node) -> JsonSchema:
    match node:
        case Text():
            # Unquoted, a name such as 101 or true reaches a YAML 1.2 reader as another type.
            pattern = {"pattern": rf"^\s*(?:{node.pattern})\s*$"} if node.pattern else {}
            return {"type": ["string", "number", "boolean"], "maxLength": node.longest, **pattern}
        case StandardName():
            return _one_of(node.words, f"(?:{any_spelling(node.spellings)}|{KEY_PATTERN})")
        case Choice():
            return _one_of(node.words, any_spelling(node.spellings))
        case Flag():
            words = {"type": "string", "pattern": f"^{any_spelling(FLAG_WORDS)}$"}
            return {"anyOf": [{"type": "boolean"}, words, {"type": "integer", "minimum": 0, "maximum": 1}]}
        case Count() | Number():
            stored = node.json_schema()
            return stored | {"type": [stored["type"], "string"], **_NUMBER_AS_TEXT}
        case Probability():
            return {"type": ["number", "string"], "minimum": 0, "maximum": 1}
        case Measured(words=Choice() as words):
            return {"anyOf": [*_single(words)["anyOf"], _WITH_UNIT | {"not": {"pattern": _IS_WORD}}]}
        case Measured() | Rate() | LibraryValue():
            return dict(_WITH_UNIT)
        case GasOrMixture():
            shares = {"type": "object", "additionalProperties": _WITH_UNIT}
            return {"anyOf": [*_one_of(GAS_NAMES, gas_pattern())["anyOf"], shares]}
    return node.json_schema()


def _one_of(words: list[str], pattern: str) -> JsonSchema:
    """The words are offered, and each of their spellings is accepted."""
    other = {
        "type": "string",
        "pattern": f"^{pattern}$",
        "patternErrorMessage": f"Use one of: {', '.join(words)}.",
    }
    return {"anyOf": [{"enum": words}, other]}
