"""An entry of the equipment list. Its kind, in the catalogue, says which keys it takes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from assessments.documents.equipment.kinds import KINDS
from assessments.documents.equipment.writer import Kind
from assessments.documents.schema.common import entry_name
from assessments.documents.values.scalars import Choice, Text
from assessments.documents.values.shapes import BAD, Group, Key, Reading, read_child
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import listed, quoted

MAX_EQUIPMENT = 50
# Its sources are named after it, with a few words more.
_NAME = replace(entry_name("Fill dewar"), node=Text(160))
_KIND = Key(
    "kind",
    Choice(dict.fromkeys(KINDS, "")),
    "It says which other keys the entry takes.",
    choices={name: kind.title for name, kind in KINDS.items()},
    required=f"Say what it is: {listed(KINDS)}.",
)
WRITTEN_FOR = Key(
    "written_for",
    Text(40),
    "The program's check on the answers from which the rows were written. Leave it as it is.",
    label="check on the answers",
    example="0123456789ab",
)
_OF_KINDS = {
    name: Group(_NAME, _KIND, *(question.key for question in kind.questions), WRITTEN_FOR)
    for name, kind in KINDS.items()
}


class _Entry(Group):
    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if not isinstance(value, dict):
            return super().read(value, path, reading)
        if not value.get("kind"):
            reading.refuse((*path, "kind"), _KIND.required)
            return BAD, BAD
        _, kind = read_child(_KIND.node, value["kind"], (*path, "kind"), reading)
        if kind is BAD:
            return BAD, BAD
        own = _OF_KINDS[kind]
        others = [key for key in value if key in self.keys and key not in own.keys]
        for key in others:
            if value[key] not in (None, ""):
                takes = listed(KINDS[kind].asks, "and")
                reading.refuse((*path, key), f"The kind {kind} has no {quoted(key)}. It takes {takes}.")
        return own.read({key: each for key, each in value.items() if key not in others}, path, reading)


def _all_keys() -> list[Key]:
    """Each as the first kind that has it declares it."""
    keys: dict[str, Key] = {}
    for kind in KINDS.values():
        for question in kind.questions:
            kinds = listed((name for name in KINDS if question.name in KINDS[name].asks), "and")
            keys.setdefault(
                question.name, replace(question.key, required="", help=f"{question.text} For {kinds}.")
            )
    return list(keys.values())


def kind_of(entry: Mapping[str, Any]) -> Kind:
    """Of a checked entry, in whatever spelling."""
    return KINDS[_KIND.node.read(entry["kind"], (), Reading({}))[1]]


def keys_of(entry: Mapping[str, Any]) -> Group:
    """Those of its kind; all, while that cannot be read."""
    _, kind = read_child(_KIND.node, entry.get("kind"), (), Reading({}))
    return _OF_KINDS.get(kind, EQUIPMENT)


EQUIPMENT = _Entry(_NAME, _KIND, *_all_keys(), WRITTEN_FOR)
