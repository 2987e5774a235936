"""The declarations as the editor's scripts take them. `static/js/editor/declared/keys.js` has the type."""

from dataclasses import fields
from typing import Any

from assessments.documents.schema.common import UNAVAILABILITY
from assessments.documents.schema.leaks import LEAK
from assessments.documents.values.fluids import GasOrMixture
from assessments.documents.values.rates import Rate
from assessments.documents.values.scalars import Choice, Count, Flag, Measured, Number, Text
from assessments.documents.values.shapes import ByName, Group, Key, ListOf, Node, TextOrGroup, capitalised
from odhweb.reading.display import System
from odhweb.reading.metric import in_units

_PLAIN_KINDS: dict[type, str] = {
    Choice: "choice",
    Count: "number",
    Flag: "flag",
    GasOrMixture: "gas",
    Measured: "quantity",
    Number: "number",
    Rate: "rate",
}
_NOT_SENT = ("node", "example", "required", "choices")


def form_keys(group: Group, system: System = "us") -> list[dict[str, Any]]:
    """In the order in which a form asks for them."""
    names = dict.fromkeys([*group.asked_first, *group.keys])
    return [_form_key(group.keys[name], system) for name in names]


def _form_key(key: Key, system: System) -> dict[str, Any]:
    declared = {each.name: getattr(key, each.name) for each in fields(key) if each.name not in _NOT_SENT}
    declared |= {"label": key.words, "prompt": key.prompt or capitalised(key.words)}
    declared["help"] = in_units(key.help, system, is_example=True)
    if isinstance(key.node, Choice):
        declared["choices"] = [(word, key.choices.get(word, capitalised(word))) for word in key.node.words]
    return {name: value for name, value in declared.items() if value} | _form_type(key.node, system)


def _form_type(node: Node, system: System) -> dict[str, Any]:
    match node:
        case Group():
            return {"kind": "group", "keys": form_keys(node, system)}
        case ListOf() | ByName():
            return {
                "kind": "list" if isinstance(node, ListOf) else "by_name",
                "entry": _form_type(node.entry, system),
            }
        case TextOrGroup():
            kind = "unavailability" if node is UNAVAILABILITY else "leak" if node is LEAK else "group"
            return {"kind": kind, "keys": form_keys(node.group, system)}
        case Text(is_prose=True):
            return {"kind": "prose"}
    return {"kind": _PLAIN_KINDS.get(type(node), "text")}
