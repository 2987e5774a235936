"""A document as YAML or JSON that reads back the same."""

import json
import re
from collections.abc import Mapping
from typing import Any

import yaml

from assessments.documents.schema import DOCUMENT, Document
from assessments.documents.values.rates import Library
from assessments.documents.values.shapes import ByName, Group, ListOf, Node, TextOrGroup

# Text that another program's YAML reader would take for a number or a flag.
_NOT_PLAINLY_TEXT = re.compile(r"[-+.\d][\d.,_eExob+-]*|[yYnN]")
_ONE_LINE = 1_000_000


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def ignore_aliases(self, data: object) -> bool:
        return True


def _text(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    style = None
    if re.search("[\r\x85\u2028\u2029]", text):
        style = '"'
    elif "\n" in text:
        style = "|"
    elif _NOT_PLAINLY_TEXT.fullmatch(text):
        style = "'"
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _text)


def to_yaml(document: Document) -> str:
    return str(yaml.dump(document, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=_ONE_LINE))


def to_json(document: Document) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def standalone(document: Document, library_used: Mapping[str, str], shipped: Library) -> Document:
    """The document with the rates that another site would not have, so that the file stands alone."""
    carried = document.get("library", {}) | {
        key: rate for key, rate in library_used.items() if key not in shipped
    }
    ordered: Document = _in_order(document | {"library": carried} if carried else document, DOCUMENT)
    return ordered


def _in_order(value: Any, node: Node | None) -> Any:
    """A stored record has its keys sorted; people read them in the schema's order."""
    if isinstance(node, TextOrGroup):
        node = node.group
    if isinstance(node, ListOf) and isinstance(value, list):
        return [_in_order(entry, node.entry) for entry in value]
    if isinstance(node, ByName) and isinstance(value, dict):
        return {name: _in_order(value[name], node.entry) for name in sorted(value)}
    if isinstance(node, Group) and isinstance(value, dict):
        keys = [key for key in node.fields if key in value] + [key for key in value if key not in node.fields]
        return {key: _in_order(value[key], node.fields.get(key)) for key in keys}
    return value
