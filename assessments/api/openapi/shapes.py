"""Short ways to write JSON Schema."""

from collections.abc import Iterable, Mapping
from typing import Any

Schema = dict[str, Any]

TEXT: Schema = {"type": "string"}
FLAG: Schema = {"type": "boolean"}
TIME: Schema = {"type": "string", "format": "date-time"}
DAY: Schema = {"type": "string", "format": "date"}
HASH: Schema = {"type": "string", "pattern": "^[0-9a-f]{64}$"}
AMOUNT: Schema = {"type": "number", "minimum": 0}
PHI: Schema = AMOUNT | {"description": "Fatalities per hour.", "example": 2.1e-9}
ODH_CLASS: Schema = {"type": "integer", "minimum": 0, "maximum": 4, "example": 0}


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def whole(least: int = 0) -> Schema:
    return {"type": "integer", "minimum": least}


def one_of(words: Iterable[str]) -> Schema:
    return {"type": "string", "enum": list(words)}


def list_of(entry: Schema) -> Schema:
    return {"type": "array", "items": entry}


def mapping_of(entry: Schema) -> Schema:
    return {"type": "object", "additionalProperties": entry}


def said(schema: Schema, description: str) -> Schema:
    return schema | {"description": description}


def or_null(schema: Schema, description: str = "") -> Schema:
    nullable = schema | {"type": [schema["type"], "null"]}
    return said(nullable, description) if description else nullable


def exactly(optional: Mapping[str, Schema] | None = None, /, **required: Schema) -> Schema:
    """An object with these keys and no other."""
    return {
        "type": "object",
        "properties": required | dict(optional or {}),
        "required": list(required),
        "additionalProperties": False,
    }
