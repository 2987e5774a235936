"""The form of a list of changes. Whether their values can be read shows once they are made."""

import json

from assessments.documents.values.shapes import Node
from assessments.documents.variants.changes import ACTIONS, Change, declared_along, entry_group, text_of
from odhweb.reading.limits import character_fault
from odhweb.reading.problems import InvalidInput, Problem, Refused

MOST_CHANGES = 100
_LONGEST_CHANGE = 25_000


def checked_changes(changes: object, most: int = MOST_CHANGES) -> list[Change]:
    if not isinstance(changes, list) or len(changes) > most:
        raise InvalidInput.at(("changes",), f"Give a list of at most {most} changes.")
    problems = []
    for index, change in enumerate(changes):
        try:
            _check(change)
        except Refused as refusal:
            problems.append(Problem(("changes", index), str(refusal)))
    if problems:
        raise InvalidInput(problems)
    return changes


def _check(change: object) -> None:
    if not isinstance(change, dict) or change.get("action") not in ACTIONS:
        raise Refused("A change has an `action` (set, add or remove) and a `path`.")
    action, path, value = change["action"], change.get("path"), change.get("value")
    keys = ["action", "path"] if action == "remove" else ["action", "path", "value"]
    if change.keys() != set(keys) or ("value" in keys and value is None):
        raise Refused(f"To {action}, give {', '.join(keys)}, and nothing else.")
    _require_storable(change)
    if not isinstance(path, list) or not path or not all(map(_is_step, path)):
        raise Refused('The path is a list of keys and names, such as ["fans", "EF-1", "count"].')
    along = declared_along(path)
    key, node = along[-1]
    if key.is_fixed or path in (["area"], ["format"]):
        raise Refused("An alternative is for the same area, in the same format.")
    is_entry = len(along) > 1 and entry_group(along[-2][1]) is not None
    if action == "add" and not (entry_group(node) and isinstance(value, dict)):
        raise Refused("To add, give the path of a list such as fans, and the new entry's keys as the value.")
    if (action == "set" and is_entry) or (action != "add" and entry_group(node)):
        raise Refused("Set one key of an entry, or add or remove the entry.")
    if action != "remove":
        _require_entries(value, entry_group(node) or node)


def _is_step(step: object) -> bool:
    return isinstance(step, str) or (
        isinstance(step, dict) and all(isinstance(v, str) for v in step.values())
    )


def _require_entries(value: object, node: Node) -> None:
    """A later change may look for an entry in a list that this one brings."""
    for name, inner in getattr(node, "fields", {}).items():
        listed = value.get(name, []) if isinstance(value, dict) and entry_group(inner) else []
        if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
            raise Refused(f"`{name}` is a list of entries.")


def _require_storable(change: Change) -> None:
    if fault := character_fault(text_of(change)):
        raise Refused(fault)
    try:
        stored = json.dumps(change, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, TypeError):
        raise Refused("This holds a value that cannot be stored.") from None
    if len(stored) > _LONGEST_CHANGE:
        raise Refused(f"A change may take {_LONGEST_CHANGE:,} bytes at most.")
