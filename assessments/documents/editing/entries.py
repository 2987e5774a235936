"""Adding, renaming and removing a named entry, such as a fan, source or mode, with all that refers to it.

Each changes the document in place. Where one has to choose, it takes what gives the higher class. What refers
to what is read from the keys' `refers_to`. The editor's `references.js` does the same as one types.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import Any

from assessments.documents.schema import DEFAULT_MODE, DOCUMENT, NAMED_LISTS, Document
from assessments.documents.schema.modes import NO_FANS
from assessments.documents.values.shapes import ByName, Group, Key, ListOf, Node
from odhweb.reading.problems import Refused

Entry = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Mention:
    """A key of `holder` that holds names from another list."""

    holder: Entry
    key: Key

    @property
    def names(self) -> list[str]:
        return names_held(self.key.node, self.holder.get(self.key.name))

    def repoint(self, old: str, new: str | None) -> None:
        """With no new name, takes the old one out."""
        value = self.holder[self.key.name]
        if isinstance(value, dict):
            value = {new if name == old else name: each for name, each in value.items() if new or name != old}
        elif isinstance(value, list):
            value = list(dict.fromkeys(filter(None, (new if name == old else name for name in self.names))))
        else:
            value = new
        if value:
            self.holder[self.key.name] = value
        else:
            del self.holder[self.key.name]


def names_held(node: Node, value: object) -> list[str]:
    """By the value of a key that refers to a list."""
    if isinstance(value, dict | list):
        return [str(name) for name in value]
    return [] if value is None or isinstance(node, ByName) else [str(value)]


def names_in(document: Document, list_name: str) -> list[str]:
    if list_name == "modes" and not document.get("modes"):
        return [DEFAULT_MODE]
    return [str(entry.get("name")) for entry in document.get(list_name, [])]


def free_name(document: Document, list_name: str, stem: str) -> str:
    """
    >>> free_name({"fans": [{"name": "exhaust 1"}]}, "fans", "Exhaust")
    'Exhaust 2'
    """
    taken = {name.casefold() for name in names_in(document, list_name)}
    return next(name for number in count(1) if (name := f"{stem} {number}").casefold() not in taken)


def mentions_in(value: object, node: Node) -> Iterator[Mention]:
    """All that are in a document, or in a part of one."""
    if isinstance(node, Group) and isinstance(value, dict):
        for key in _keys_that_lead_to_names(node):
            if value.get(key.name):
                if key.refers_to:
                    yield Mention(value, key)
                yield from mentions_in(value[key.name], key.node)
    elif isinstance(node, ListOf | ByName) and isinstance(value, list | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from mentions_in(each, node.entry)


@cache
def _keys_that_lead_to_names(group: Group) -> list[Key]:
    def leads_to_names(node: Node) -> bool:
        inner = node.entry if isinstance(node, ListOf | ByName) else node
        return isinstance(inner, Group) and bool(_keys_that_lead_to_names(inner))

    return [key for key in group.keys.values() if key.refers_to or leads_to_names(key.node)]


def mentions_of(document: Document, list_name: str, name: str | None = None) -> list[Mention]:
    """Of one entry of the list, or of any."""
    found = (each for each in mentions_in(document, DOCUMENT) if each.key.refers_to == list_name)
    return [each for each in found if name is None or name in each.names]


def add_entry(document: Document, list_name: str, entry: Entry, *, runs_in: Collection[str] = ()) -> None:
    """A new mode counts every row. A new fan is off in each mode that lists its fans, but for `runs_in`."""
    name = str(entry.get("name"))
    _require_free(document, list_name, name)
    if list_name == "modes":
        document.setdefault("modes", [{"name": DEFAULT_MODE}])
        for mention in mentions_of(document, "modes"):
            mention.holder[mention.key.name] = list(dict.fromkeys([*mention.names, name]))
    if list_name == "fans":
        for mode in document.get("modes", []):
            if isinstance(mode.get("fans"), dict) and mode["fans"] and mode.get("name") not in runs_in:
                mode["fans"].setdefault(name, 0)
    document.setdefault(list_name, []).append(entry)


def rename_entry(document: Document, list_name: str, entry: Entry, name: str) -> None:
    old = str(entry.get("name"))
    if name != old:
        _require_free(document, list_name, name)
        for mention in mentions_of(document, list_name, old):
            mention.repoint(old, name)
        entry["name"] = name


def remove_entry(document: Document, list_name: str, entry: Entry) -> None:
    """A row that had only this source, zone or mode keeps its name, and is refused until it has another."""
    name = str(entry.get("name"))
    stopped = [mode for mode in document.get("modes", []) if no_fan_runs(document, mode)]
    document[list_name][:] = [each for each in document[list_name] if each is not entry]
    if list_name == "components":
        return
    for mention in mentions_of(document, list_name, name):
        if isinstance(mention.key.node, ByName) or set(mention.names) != {name}:
            mention.repoint(name, None)
    for mode in stopped:
        mode.setdefault("fans", NO_FANS)


def units_in_service(mode: Mapping[str, Any], fan: Mapping[str, Any]) -> int:
    """In a checked document."""
    fans = mode.get("fans", {})
    return 0 if fans == NO_FANS else int(fans.get(fan["name"], fan.get("count", 1)))


def no_fan_runs(document: Document, mode: Entry) -> bool:
    """Whether the mode says so, in a word or fan by fan."""
    fans = mode.get("fans")
    if not isinstance(fans, dict):
        return fans == NO_FANS
    return bool(fans) and all(str(fans.get(name)) == "0" for name in names_in(document, "fans"))


def _require_free(document: Document, list_name: str, name: str) -> None:
    """Rows may share a name, since nothing refers to one."""
    if list_name != "components" and name in names_in(document, list_name):
        raise Refused(f"There is a {NAMED_LISTS[list_name].noun} of that name already.")
