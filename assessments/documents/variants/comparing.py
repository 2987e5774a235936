"""The changes that turn one document into another."""

from collections.abc import Iterator, Sequence
from typing import Any

from assessments.documents.diff import paired_entries
from assessments.documents.neighbours import without_figures
from assessments.documents.rules.standard import without_definition
from assessments.documents.schema import DEFAULT_MODE, DOCUMENT, Document
from assessments.documents.values.shapes import ByName, Group, Node, TextOrGroup
from assessments.documents.variants.changes import Change, Step, entry_group, selectors_of, text_of


def as_written(document: Document) -> Document:
    """Without what a site fills in at each save: its neighbours' φ, and its own standard's definition."""
    return without_definition(without_figures(document))


def changes_between(old: Document, new: Document) -> list[Change]:
    """Each has `was`, the old document's value."""
    default = {"modes": [{"name": DEFAULT_MODE}]}
    return list(changes_at([], DOCUMENT, default | old, default | new))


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
        old, new = old or {}, new or {}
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
    earlier, steps = paired_entries(old, new), selectors_of(old)
    for position in sorted(set(range(len(old))) - set(earlier.values())):
        yield {"action": "remove", "path": [*path, steps[position]], "was": old[position]}
    for position, was in sorted(earlier.items()):
        yield from changes_at([*path, steps[was]], entry, old[was], new[position])
    for position, each in enumerate(new):
        if position not in earlier:
            yield {"action": "add", "path": path, "value": each}
