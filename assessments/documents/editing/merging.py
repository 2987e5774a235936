"""Two people's changes to one document, joined where they do not touch the same thing."""

from difflib import SequenceMatcher
from typing import Any, NamedTuple

from assessments.documents.schema import Document
from assessments.documents.schema.lookup import node_at
from assessments.documents.values.shapes import ByName, Group
from odhweb.canonical import canonical_json
from odhweb.reading.problems import KeyPath


class _Clash(Exception):
    pass


class _Edit(NamedTuple):
    """`entries` take the place of the base's from `start` up to `end`."""

    start: int
    end: int
    entries: list[Any]


def merged(base: Document, mine: Document, theirs: Document) -> Document | None:
    """None where both changed the same value, or the same entry of a list."""
    try:
        return dict(_merged(base, mine, theirs, ()))
    except _Clash:
        return None


def _merged(base: Any, mine: Any, theirs: Any, path: KeyPath) -> Any:
    """None stands for a key that is not given."""
    if mine in (base, theirs):
        return theirs
    if theirs == base:
        return mine
    # A gas, leak or unavailability is one choice: half of each person's would be neither's.
    if isinstance(node_at(path), Group | ByName) and isinstance(mine, dict) and isinstance(theirs, dict):
        base = base or {}
        values = {k: _merged(base.get(k), mine.get(k), theirs.get(k), (*path, k)) for k in mine | theirs}
        return {k: value for k, value in values.items() if value is not None}
    if isinstance(mine, list) and isinstance(theirs, list):
        return _merged_list(base or [], mine, theirs)
    raise _Clash


def _merged_list(base: list[Any], mine: list[Any], theirs: list[Any]) -> list[Any]:
    edits = _edits(base, theirs)
    edits += [edit for edit in _edits(base, mine) if edit not in edits]
    entries, done = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        if edit.start < done:
            raise _Clash
        entries += [*base[done : edit.start], *edit.entries]
        done = edit.end
    return entries + base[done:]


def _edits(base: list[Any], changed: list[Any]) -> list[_Edit]:
    before, after = ([canonical_json(entry) for entry in side] for side in (base, changed))
    steps = SequenceMatcher(None, before, after).get_opcodes()
    return [_Edit(start, end, changed[low:high]) for kind, start, end, low, high in steps if kind != "equal"]
