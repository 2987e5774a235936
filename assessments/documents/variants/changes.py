"""A change names its place by keys and by entries' names, never by position, so it outlasts other edits.

It is `{"action": "set" | "add" | "remove", "path": [...], "value": ...}`. In a path, an entry of a list is
its name, or an object of the values that tell it from its namesakes. One that has `was` applies only
where the document still has that value.
"""

from collections import defaultdict
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from assessments.documents.diff import flattened, value_text
from assessments.documents.editing.entries import (
    Entry,
    add_entry,
    mentions_of,
    names_in,
    no_fan_runs,
    remove_entry,
    rename_entry,
)
from assessments.documents.schema import DEFAULT_MODE, DOCUMENT, NAMED_LISTS, Document
from assessments.documents.schema.modes import NO_FANS
from assessments.documents.values.shapes import ByName, Group, Key, ListOf, Node, TextOrGroup, capitalised
from odhweb.reading.problems import Refused
from odhweb.reading.wording import counted, quoted, suggestion

Change = dict[str, Any]
Step = str | dict[str, str]

ACTIONS = ("set", "add", "remove")
# Rows may share a name. As many of these as it takes tell them apart, and at last `nth`, such as "2 of 3".
_TELLING_KEYS = ("name", "failure_mode", "source", "zone", "modes", "leak", "failure_rate")
_LONGEST_VALUE_SHOWN = 300


def entry_group(node: Node | None) -> Group | None:
    """The keys of each entry, if this is a list of named entries."""
    entry = node.entry if isinstance(node, ListOf) else None
    return entry if isinstance(entry, Group) and "name" in entry.keys else None


def text_of(value: object) -> str:
    """
    >>> text_of({"orifice": {"diameter": "2 mm", "discharge_coefficient": 0.6}})
    'orifice diameter 2 mm, orifice discharge coefficient 0.6'
    """
    if not isinstance(value, dict):
        return "" if value is None else value_text(value)
    parts = sorted((" ".join(map(str, path)).replace("_", " "), each) for path, each in flattened(value))
    return ", ".join(f"{words} {value_text(each)}" for words, each in parts)


def selectors_of(entries: Sequence[Entry]) -> list[Step]:
    """For each entry, the shortest step that finds it and no other."""
    steps: dict[int, Step] = {}

    def tell_apart(positions: list[int], known: dict[str, str], keys: Sequence[str]) -> None:
        if len(positions) == 1 and known:
            steps[positions[0]] = known if len(known) > 1 else known["name"]
        elif not keys:
            steps.update(
                {at: known | {"nth": f"{n} of {len(positions)}"} for n, at in enumerate(positions, 1)}
            )
        else:
            alike: defaultdict[str, list[int]] = defaultdict(list)
            for at in positions:
                alike[text_of(entries[at].get(keys[0]))].append(at)
            for text, some in alike.items():
                tell_apart(some, known | {keys[0]: text} if len(alike) > 1 or not known else known, keys[1:])

    tell_apart(list(range(len(entries))), {}, _TELLING_KEYS)
    return [steps[at] for at in range(len(entries))]


def entry_words(noun: str, step: Step) -> str:
    told = {"name": step} if isinstance(step, str) else step
    more = ", ".join(text for key, text in told.items() if key != "name" and text)
    return f"{noun} “{told['name']}”" + (f" ({more})" if more else "")


def declared_along(path: Sequence[Step]) -> list[tuple[Key, Node]]:
    """For each step, the nearest declared key and what the step holds. Refuses an unknown path."""
    node: Node = DOCUMENT
    along: list[tuple[Key, Node]] = []
    for step in path:
        group = node.group if isinstance(node, TextOrGroup) else node
        if isinstance(group, Group) and isinstance(step, str):
            if step not in group.keys:
                raise Refused(f"Unknown key {quoted(step)}.{suggestion(step, list(group.keys))}")
            key, node = group.keys[step], group.fields[step]
        elif entry := entry_group(node):
            if isinstance(step, dict) and not {"name"} <= step.keys() <= {*entry.keys, "nth"}:
                raise Refused("An entry is found by its `name`, and any other of its keys.")
            key, node = along[-1][0], entry
        elif isinstance(node, ByName) and isinstance(step, str):
            key, node = along[-1][0], node.entry
        else:
            raise Refused(f"There is nothing such as {quoted(text_of(step))} at this place of a document.")
        along.append((key, node))
    return along


@dataclass(frozen=True, slots=True)
class Outcome:
    words: str
    why_not: str = ""
    is_moot: bool = False  # the document was so already

    def __str__(self) -> str:
        return f"{self.words}. {self.why_not}" if self.why_not else self.words


class Changed:
    """A copy of a document with changes made. Entries are found as they were, so no change hides one."""

    def __init__(self, document: Document, changes: Sequence[Change] = ()) -> None:
        self.document = deepcopy(document)
        self.document.setdefault("modes", [{"name": DEFAULT_MODE}])
        # By a list's id: the list, and each entry that it ever had, as it was and as it is.
        self._known: dict[int, tuple[list[Entry], list[tuple[Entry, Entry]]]] = {}
        # What is removed and added again keeps all that refers to it.
        self._added = [
            (each["path"], each["value"].get("name")) for each in changes if each["action"] == "add"
        ]
        self.outcomes = [self.make(change) for change in changes]
        self._has_own_modes = "modes" in document

    @property
    def tree(self) -> Document:
        if self._has_own_modes or self.document.get("modes") != [{"name": DEFAULT_MODE}]:
            return self.document
        return {key: value for key, value in self.document.items() if key != "modes"}

    def entries(self, list_name: str) -> list[tuple[Step, Entry]]:
        """Those of a top-level list, each with the step by which a further change finds it."""
        listed = self.document.get(list_name, [])
        pairs, present = self._pairs(listed), set(map(id, listed))
        steps = selectors_of([was for was, _ in pairs])
        return [(step, entry) for step, (_, entry) in zip(steps, pairs, strict=True) if id(entry) in present]

    def _pairs(self, entries: list[Entry]) -> list[tuple[Entry, Entry]]:
        if id(entries) not in self._known:
            self._known[id(entries)] = entries, [(deepcopy(entry), entry) for entry in entries]
        return self._known[id(entries)][1]

    def make(self, change: Change) -> Outcome:
        path, along = change["path"], declared_along(change["path"])
        try:
            if len(path) == 4 and path[0] == "modes" and path[2] == "fans":
                mode = self._holder(path[:3], along)
                if mode.get("fans") == NO_FANS and text_of(change.get("value")) == "0":
                    return Outcome(words_of(change), is_moot=True)
                if mode.get("fans") == NO_FANS:
                    raise Refused(f"No fan runs in “{mode['name']}”.")
            holder = self._holder(path, along)
            if isinstance(holder, list):
                return self._remove_entry(holder, change, along[-1][0])
            if change["action"] == "add":
                return self._add(holder.setdefault(path[-1], []), change, along[-1][0])
            return self._set(holder, change, along)
        except Refused as refusal:
            return Outcome(words_of(change), str(refusal))

    def _set(self, holder: Entry, change: Change, along: Sequence[tuple[Key, Node]]) -> Outcome:
        path, value = change["path"], deepcopy(change.get("value"))
        old = holder.get(path[-1])
        is_about_fans = path[0] == "modes" and path[2:] == ["fans"]
        is_listed_already = is_about_fans and change.get("was") == NO_FANS and old != NO_FANS
        if text_of(old) == text_of(value) or (is_listed_already and no_fan_runs(self.document, holder)):
            return Outcome(words_of(change), is_moot=True)
        if "was" in change and text_of(old) != text_of(change["was"]):
            raise Refused(f"This area has a value of its own: {_shown(old)}.")
        if is_about_fans and old == NO_FANS and isinstance(value, dict):
            value = dict.fromkeys(names_in(self.document, "fans"), 0) | value
        if value is None:
            del holder[path[-1]]
        elif path[0] in NAMED_LISTS and path[2:] == ["name"] and isinstance(value, str):
            rename_entry(self.document, path[0], holder, value)
        else:
            holder[path[-1]] = value
        empty = along[-1][0].empty if not along[-1][0].noun else ""
        place = _place_words(path, along)
        return Outcome(capitalised(f"{place}: {_shown(old, empty)} → {_shown(value, empty)}"))

    def _holder(self, path: Sequence[Step], along: Sequence[tuple[Key, Node]]) -> Any:
        holder: Any = self.document
        for step, (key, node) in zip(path[:-1], along, strict=False):
            if isinstance(holder, list):
                holder = self._find(holder, step, key)
                continue
            kind = list if isinstance(node, ListOf) else dict
            if not isinstance(node, TextOrGroup):
                holder.setdefault(step, kind())
            holder = holder.get(step)
            if not isinstance(holder, kind):
                raise Refused(f"The {key.words} is given in another form: {_shown(holder)}.")
        return holder

    def _find(self, entries: list[Entry], step: Step, key: Key) -> Entry:
        """As it was, or else as the changes so far have made it."""
        told = {"name": step} if isinstance(step, str) else dict(step)
        nth, present = told.pop("nth", ""), set(map(id, entries))
        for pairs in (self._pairs(entries), [(entry, entry) for entry in entries]):
            alike = [
                entry
                for was, entry in pairs
                if all(text_of(was.get(name)) == text for name, text in told.items())
            ]
            if alike:
                break
        if nth:
            alike = [entry for n, entry in enumerate(alike, 1) if nth == f"{n} of {len(alike)}"]
        found = [entry for entry in alike if id(entry) in present]
        if len(found) != 1:
            how_many = "more than one" if found else "no"
            raise Refused(f"There is {how_many} {entry_words(key.noun, step)}.")
        return found[0]

    def _add(self, entries: list[Entry], change: Change, key: Key) -> Outcome:
        entry, pairs = deepcopy(change["value"]), self._pairs(entries)
        namesake = next((each for each in entries if each.get("name") == entry.get("name")), None)
        if namesake and key.name != "components":
            if text_of(namesake) == text_of(entry):
                return Outcome(words_of(change), is_moot=True)
            raise Refused(f"There is a {key.noun} of that name already.")
        if len(change["path"]) == 1:
            add_entry(self.document, key.name, entry)
        else:
            entries.append(entry)
        pairs.append((deepcopy(entry), entry))
        if key.name == "modes" and (rows := mentions_of(self.document, "modes")):
            return Outcome(f"{words_of(change)}. It also counts {counted(len(rows), 'row')} of certain modes")
        return Outcome(words_of(change))

    def _remove_entry(self, entries: list[Entry], change: Change, key: Key) -> Outcome:
        entry, list_path = self._find(entries, change["path"][-1], key), change["path"][:-1]
        if "was" in change and text_of(entry) != text_of(change["was"]):
            raise Refused(f"This area has changed that {key.noun}.")
        if len(list_path) == 1 and (list_path, entry.get("name")) not in self._added:
            remove_entry(self.document, key.name, entry)
        else:
            entries[:] = [each for each in entries if each is not entry]
        return Outcome(words_of(change))


def words_of(change: Change) -> str:
    path, along = change["path"], declared_along(change["path"])
    if change["action"] == "add":
        own = {key: each for key, each in change["value"].items() if key != "name"}
        added = entry_words(along[-1][0].noun, str(change["value"].get("name", "")))
        within = f" to {_place_words(path[:-1], along[:-1])}" if path[:-1] else ""
        return f"Add the {added}{within}" + (f": {_shown(own)}" if own else "")
    place = _place_words(path, along)
    return capitalised(
        f"{place}: {_shown(change['value'])}" if change["action"] == "set" else f"remove {place}"
    )


def _shown(value: object, empty: str = "") -> str:
    text = text_of(value) or empty or "not given"
    return text if len(text) <= _LONGEST_VALUE_SHOWN else f"{text[:_LONGEST_VALUE_SHOWN]}…"


def _place_words(path: Sequence[Step], along: Sequence[tuple[Key, Node]]) -> str:
    words: list[str] = []
    holder: Node = DOCUMENT
    for step, (key, node) in zip(path, along, strict=True):
        if entry_group(holder):
            words[-1] = entry_words(key.noun, step)
        else:
            words.append(f"“{step}”" if isinstance(holder, ByName) else key.words)
        holder = node
    return " › ".join(words)
