"""What a copy takes of its origin's changes. Its own values and its room's own facts stay."""

from collections.abc import Collection, Iterator
from copy import deepcopy
from dataclasses import dataclass

from assessments.documents.editing.entries import mentions_in, mentions_of, names_held, names_in, no_fan_runs
from assessments.documents.schema import NAMED_LISTS, Document
from assessments.documents.schema.equipment import WRITTEN_FOR
from assessments.documents.schema.modes import NO_FANS
from assessments.documents.values.shapes import ByName
from assessments.documents.variants.changes import (
    Change,
    Changed,
    Outcome,
    declared_along,
    entry_words,
    words_of,
)
from assessments.documents.variants.comparing import changes_between
from odhweb.canonical import canonical_json, sha256_of_text

OWN_FACT = "A room's own facts never follow. Change it by hand if it holds here too."
_DECLINED = "It was declined."
_ROOM_KEYS = ("area", "natural_ventilation")
# A new one follows, since rows may need it. Its size is the room's own from then on.
_PARTS_OF_THE_ROOM = ("zones", "spaces", "places")


@dataclass(frozen=True, slots=True)
class Taken:
    """`outcomes` is by each change's id, which is what declines it."""

    tree: Document
    outcomes: dict[str, Outcome]


def offered_changes(earlier: Document, origin: Document) -> list[Change]:
    return changes_between(_saying_no_fans(earlier), _saying_no_fans(origin))


def _saying_no_fans(document: Document) -> Document:
    """The copy may have fans that the origin knows nothing of."""
    modes = [
        mode | {"fans": NO_FANS} if no_fan_runs(document, mode) else mode
        for mode in document.get("modes", [])
    ]
    return document | {"modes": modes} if modes else document


def taken_by(copy: Document, changes: list[Change], declined: Collection[str] = ()) -> Taken:
    by_id = {
        sha256_of_text(canonical_json([copy["area"]["code"], position, change]))[:12]: change
        for position, change in enumerate(changes)
    }
    held_back = dict.fromkeys(declined, _DECLINED)
    taken = _take(copy, by_id, held_back)
    in_use = {
        key: "This area still uses it."
        for key, change in by_id.items()
        if key not in held_back and _leaves_users_behind(taken.tree, change)
    }
    return _take(copy, by_id, held_back | in_use) if in_use else taken


def _take(copy: Document, changes: dict[str, Change], held_back: dict[str, str]) -> Taken:
    changed, outcomes = Changed(copy), {}
    # Where a renaming was left out, its new name may be that of something else here.
    not_renamed: set[tuple[str, str]] = set()
    checks = {key: change for key, change in changes.items() if change["path"][2:] == [WRITTEN_FOR.name]}
    for key, whole in (each for each in changes.items() if each[0] not in checks):
        change = _fitted(whole, changed.document)
        why_not = (
            held_back.get(key)
            or OWN_FACT * _is_own_fact(change)
            or _what_it_lacks(change, changed.document, not_renamed)
        )
        outcomes[key] = Outcome(words_of(change), why_not) if why_not else changed.make(change)
        if outcomes[key].why_not and change["path"][2:] == ["name"] and change["path"][0] != "components":
            not_renamed.add((change["path"][0], change["value"]))
    # Where anything is left out, the equipment's rows are written again from this area's own answers.
    if all(each.why_not in ("", OWN_FACT) for each in outcomes.values()):
        for change in checks.values():
            changed.make(change)
    return Taken(changed.tree, outcomes)


def _is_own_fact(change: Change) -> bool:
    top, *within = change["path"]
    if top in _PARTS_OF_THE_ROOM:
        return within[1:] not in ([], ["name"])
    return top in _ROOM_KEYS or (top == "modes" and within[1:2] == ["external"])


def _fitted(change: Change, document: Document) -> Change:
    """A new entry, without what it says of others that this area does not have."""
    if change["action"] != "add":
        return change
    fitted = deepcopy(change)
    for mention in list(mentions_in([fitted["value"]], declared_along(change["path"])[-1][1])):
        missing = set(mention.names) - set(names_in(document, mention.key.refers_to))
        if isinstance(mention.key.node, ByName) or missing < set(mention.names):
            for name in missing:
                mention.repoint(name, None)
    return fitted


def _what_it_lacks(change: Change, document: Document, not_renamed: Collection[tuple[str, str]]) -> str:
    if change["path"][1:] and (change["path"][0], str(change["path"][1])) in not_renamed:
        return "It goes with a renaming that is left out."
    for list_name, name in _named_by(change):
        if (list_name, name) in not_renamed:
            return "It goes with a renaming that is left out."
        if name not in names_in(document, list_name):
            return f"This area has no {entry_words(NAMED_LISTS[list_name].noun, name)}."
    return ""


def _named_by(change: Change) -> Iterator[tuple[str, str]]:
    """The list and name of each entry that a change refers to."""
    path, along = change["path"], declared_along(change["path"])
    for (key, node), step in zip(along, path[1:], strict=False):
        if key.refers_to and node is key.node:
            yield key.refers_to, step
    key, node = along[-1]
    value = [change["value"]] if change["action"] == "add" else change.get("value")
    if key.refers_to and node is key.node:
        yield from ((key.refers_to, name) for name in names_held(node, value))
    for mention in mentions_in(value, node):
        yield from ((mention.key.refers_to, name) for name in mention.names)


def _leaves_users_behind(tree: Document, change: Change) -> bool:
    list_name, *within = change["path"]
    if (
        change["action"] != "remove"
        or len(within) != 1
        or list_name not in NAMED_LISTS.keys() - {"components"}
    ):
        return False
    return within[0] not in names_in(tree, list_name) and bool(mentions_of(tree, list_name, within[0]))
