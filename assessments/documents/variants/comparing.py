"""The changes that turn one document into another."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import chain
from typing import Any

from assessments.documents.editing.entries import Entry, mentions_of, names_in
from assessments.documents.neighbours import without_figures
from assessments.documents.rules.standard import without_definition
from assessments.documents.schema import DEFAULT_MODE, DOCUMENT, NAMED_LISTS, Document
from assessments.documents.schema.modes import NO_FANS
from assessments.documents.values.shapes import ByName, Group, Node, TextOrGroup
from assessments.documents.variants.changes import Change, Changed, Step, entry_group, selectors_of, text_of
from assessments.documents.variants.pairing import paired


def as_written(document: Document) -> Document:
    """Without what a site fills in at each save: its neighbours' φ, and its own standard's definition."""
    return without_definition(without_figures(document))


def changes_between(old: Document, new: Document) -> list[Change]:
    """Entries are removed, renamed and added first, each with all that this entails. Then values are set.

    A change has `was`, the value that it expects to find.
    """
    changed, new = Changed(old), {"modes": [{"name": DEFAULT_MODE}]} | new
    changes = []
    # A new mode says for itself which of the new fans run, so the modes come last.
    lists = sorted(NAMED_LISTS.keys() - {"components"}, key=lambda name: (name == "modes", name))
    steps = (_of_names(name, changed.document, new) for name in lists)
    for change in chain(chain.from_iterable(steps), _fan_by_fan(changed.document, new)):
        changed.make(change)
        changes.append(change)
    return [*changes, *changes_at([], DOCUMENT, changed.document, new)]


def _of_names(list_name: str, old: Document, new: Document) -> list[Change]:
    before, after = deepcopy(old.get(list_name, [])), new.get(list_name, [])

    def users(document: Document, entry: Entry) -> set[object]:
        return {each.holder.get("name") for each in mentions_of(document, list_name, entry["name"])}

    def is_same(was: Entry, now: Entry) -> bool:
        """One fan in place of another is one change, or a copy could end with both."""
        return list_name == "fans" or bool(users(old, was) & users(new, now))

    earlier = paired(before, after, is_same)
    gone = [each for position, each in enumerate(before) if position not in earlier.values()]
    names = [(before[was]["name"], after[now]["name"]) for now, was in sorted(earlier.items())]
    come = [each for position, each in enumerate(after) if position not in earlier]
    return [
        *({"action": "remove", "path": [list_name, each["name"]], "was": each} for each in gone),
        *(
            {"action": "set", "path": [list_name, was, "name"], "value": now, "was": was}
            for was, now in names
            if was != now
        ),
        *({"action": "add", "path": [list_name], "value": each} for each in come),
    ]


def _fan_by_fan(old: Document, new: Document) -> Iterator[Change]:
    """A mode that is to run fans again lists them first, so that only those that it means are started."""
    running = [mode["name"] for mode in new["modes"] if mode.get("fans") != NO_FANS]
    for mode in old["modes"]:
        if mode.get("fans") == NO_FANS and mode["name"] in running and old.get("fans"):
            stopped = dict.fromkeys(names_in(old, "fans"), 0)
            yield {"action": "set", "path": ["modes", mode["name"], "fans"], "value": stopped, "was": NO_FANS}


def without_was(changes: Sequence[Change]) -> list[Change]:
    return [{key: value for key, value in change.items() if key != "was"} for change in changes]


def changes_at(path: list[Step], node: Node, old: Any, new: Any) -> Iterator[Change]:
    """None stands for a value that is not given."""
    if old == new:
        return
    # Half of one leak model and half of another would be neither.
    if isinstance(node, TextOrGroup) and isinstance(old, dict) and isinstance(new, dict):
        node = node.group if old.keys() == new.keys() else node
    if entry := entry_group(node):
        yield from _of_entries(path, entry, old or [], new or [])
    elif isinstance(node, ByName):
        if isinstance(new, str):
            # With no `was`: a copy stops its fans too, however many it ran.
            yield {"action": "set", "path": path, "value": new}
            return
        if isinstance(old, str):
            yield {"action": "remove", "path": path, "was": old}
        old, new = old if isinstance(old, dict) else {}, new or {}
        for name in old | new:
            yield from changes_at([*path, name], node.entry, old.get(name), new.get(name))
    elif isinstance(node, Group) and new is not None:
        for name, inner in node.fields.items():
            yield from changes_at([*path, name], inner, (old or {}).get(name), new.get(name))
    elif new is None:
        yield {"action": "remove", "path": path, "was": old}
    elif text_of(old) != text_of(new):
        yield {"action": "set", "path": path, "value": new, "was": old}


def _of_entries(path: list[Step], entry: Group, old: list[Any], new: list[Any]) -> Iterator[Change]:
    earlier, steps = paired(old, new), selectors_of(old)
    for position in sorted(set(range(len(old))) - set(earlier.values())):
        yield {"action": "remove", "path": [*path, steps[position]], "was": old[position]}
    for position, was in sorted(earlier.items()):
        yield from changes_at([*path, steps[was]], entry, old[was], new[position])
    for position, each in enumerate(new):
        if position not in earlier:
            yield {"action": "add", "path": path, "value": each}
