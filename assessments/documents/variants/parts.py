"""The parts of a document that a form changes one at a time, and the declared keys of each."""

import json
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from assessments.documents.editing.entries import Entry, names_in, no_fan_runs
from assessments.documents.equipment.edits import without_entry
from assessments.documents.schema import DOCUMENT, NAMED_LISTS, TOP_KEYS, Document
from assessments.documents.schema.equipment import EQUIPMENT, WRITTEN_FOR, keys_of
from assessments.documents.schema.leaks import LEAK
from assessments.documents.schema.modes import MODE, NO_FANS
from assessments.documents.values.scalars import Text
from assessments.documents.values.shapes import ByName, Group, Key, ListOf, Node, TextOrGroup, capitalised
from assessments.documents.variants.changes import Change, Changed, Step, entry_group, entry_words
from assessments.documents.variants.comparing import changes_at, changes_between, without_was
from odhweb.reading.problems import KeyPath, Refused

_SECTIONS = {"area": "Area and standard", "ventilation": "Natural ventilation, power and detection"}
# These move no figure, or are not typed by hand.
_NOT_OFFERED = ("format", "title", "name", "library", "standard_definition")
# The program writes these.
_MARKS = (WRITTEN_FOR.name, "equipment", "part_list")


@dataclass(frozen=True, slots=True)
class Slot:
    """One value of a part. `path` leads to it from the part."""

    path: KeyPath
    key: Key
    node: Node
    heading: str
    prompt: str
    value: Any


@dataclass(frozen=True)
class Part:
    """`values` is None for an entry that is yet to be added to the list at `path`."""

    topic: str
    title: str
    path: list[Step]
    group: Group
    values: Entry | None

    @property
    def id(self) -> str:
        return json.dumps(self.path, ensure_ascii=False, sort_keys=True) if self.path else self.title

    @property
    def is_entry(self) -> bool:
        return bool(self.path) and self.values is not None

    def slots(self, document: Document) -> list[Slot]:
        return list(_slots(self.group, self.values or {}, (), "", document, is_new=self.values is None))

    def removal(self, document: Document) -> list[Change]:
        """Equipment takes its sources and rows with it."""
        if self.path[0] != "equipment":
            return [{"action": "remove", "path": self.path}]
        without = without_entry(document, document["equipment"].index(self.values))
        return without_was(changes_between(document, without))

    def changes_for(self, typed: Mapping[KeyPath, Any], document: Document) -> list[Change]:
        """`typed` has the slots that were changed, with None for one that was emptied."""
        edited = deepcopy(self.values or {})
        # The emptied first, so that a single value can give way to the keys that take its place.
        for path, value in sorted(typed.items(), key=lambda each: each[1] is not None):
            _put(edited, path, value)
        if self.group is MODE and edited.get("fans") != (self.values or {}).get("fans"):
            # It is then without fans too once the revision has another.
            edited |= {"fans": NO_FANS} if no_fan_runs(document, edited) else {}
        if self.values is None:
            return [{"action": "add", "path": self.path, "value": edited}]
        return without_was(list(changes_at(self.path, self.group, self.values, edited)))


def parts_of(changed: Changed) -> list[Part]:
    parts = []
    for section, title in _SECTIONS.items():
        keys = (key for key in TOP_KEYS if key.section == section and key.name not in NAMED_LISTS)
        group = Group(*(key for key in keys if key.name not in _NOT_OFFERED))
        values = {name: changed.document[name] for name in group.keys if name in changed.document}
        parts.append(Part("Area", title, [], group, values))
    for name in sorted(NAMED_LISTS, key=lambda name: (name != "fans", name != "sources")):
        key, entry = NAMED_LISTS[name], entry_group(DOCUMENT.fields[name])
        assert entry is not None
        topic = capitalised(key.words)
        parts.append(Part(topic, f"Add a {key.noun}", [name], entry, None))
        for step, values in changed.entries(name):
            group = keys_of(values) if entry is EQUIPMENT else entry
            parts.append(Part(topic, capitalised(entry_words(key.noun, step)), [name, step], group, values))
            if name == "modes" and (external := entry_group(MODE.fields["external"])):
                title = f"Add an external contribution to “{values['name']}”"
                parts.append(Part(topic, title, [name, step, "external"], external, None))
    return parts


def _slots(
    group: Group, values: Entry, path: KeyPath, heading: str, document: Document, *, is_new: bool = False
) -> Iterator[Slot]:
    for name in dict.fromkeys([*group.asked_first, *group.keys]):
        key, node, value, at = group.keys[name], group.fields[name], values.get(name), (*path, name)
        is_wording = name in _NOT_OFFERED or (isinstance(node, Text) and node.is_prose)
        if key.is_fixed or name in _MARKS or (is_wording and not is_new):
            continue
        prompt = key.prompt or capitalised(key.words)
        inner = " › ".join(filter(None, [heading, key.fold or capitalised(key.words)]))
        if isinstance(node, Group):
            yield from _slots(node, value or {}, at, inner, document)
        elif isinstance(node, TextOrGroup):
            in_keys = value if isinstance(value, dict) else {}
            yield Slot(at, key, node.text, heading, prompt, None if in_keys else value)
            for slot in _slots(node.group, in_keys, at, heading, document):
                if node is not LEAK or slot.path[len(at)] in (in_keys or {"orifice": None}):
                    words = f"{prompt}, or: {slot.prompt[:1].lower()}{slot.prompt[1:]}"
                    yield Slot(slot.path, slot.key, slot.node, slot.heading, words, slot.value)
        elif isinstance(node, ByName):
            if node.word:
                yield Slot(at, key, node, inner, prompt, value if value == node.word else None)
            for each in names_in(document, key.refers_to):
                given = value.get(each) if isinstance(value, dict) else None
                if isinstance(node.entry, Group):
                    yield from _slots(
                        node.entry, given or {}, (*at, each), f"“{each}” in this mode", document
                    )
                else:
                    yield Slot((*at, each), key, node.entry, inner, each, given)
        elif entry := entry_group(node):
            for index, each in enumerate(value or []):
                yield from _slots(entry, each, (*at, index), f"{inner} › {each['name']}", document)
        elif not (isinstance(node, ListOf) and isinstance(node.entry, Group | ListOf)):
            yield Slot(at, key, node, heading, prompt, value)


def _put(holder: Any, path: Sequence[Any], value: Any) -> None:
    step, *rest = path
    both = Refused("Give a single value, or the fields after “or”, and empty the other.")
    if not rest:
        if value is None:
            holder.pop(step, None)
        elif isinstance(holder.get(step), dict) and step not in ("gas", "fans"):
            raise both
        else:
            holder[step] = value
        return
    inner = holder[step] if isinstance(holder, list) else holder.setdefault(step, {})
    if not isinstance(inner, dict | list):
        raise both
    _put(inner, rest, value)
    if not inner and isinstance(holder, dict):
        del holder[step]
