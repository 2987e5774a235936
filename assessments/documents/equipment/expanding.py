"""Writing the rows of each entry that has none, or whose answers have changed since they were written.

Any other entry's rows stay as they are, so a later catalogue never changes a stored result.
"""

import hashlib
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field, replace

from assessments.calculation.inputs import Amount
from assessments.documents.equipment.listing import (
    WRITTEN_LISTS,
    filling_in,
    listed_in,
    owner_of,
    parts_of,
    setting_of,
    written_by,
)
from assessments.documents.equipment.writer import Entry, Part, Setting, Writer
from assessments.documents.rules.consistency import Names, usable
from assessments.documents.schema import DEFAULT_MODE, Document
from assessments.documents.values.shapes import BAD, Parsed, Reading
from odhweb.canonical import canonical_json
from odhweb.reading.dimensions import METRES_PER_FOOT
from odhweb.reading.problems import InvalidInput, KeyPath, Problem
from odhweb.reading.wording import quoted

_SIZES = ("size", "helium", "nitrogen", "transport_dewar")
_DENSEST_KG_PER_M3 = 1560  # dry ice
# The answer behind a key of a source, where it has another name.
_ANSWER_FOR = {"inventory": ("size", "tank"), "temperature": ("pressure",), "leak": ("pressure",)}


@dataclass(slots=True)
class Expansion:
    """`places` leads from a part of `tree` to where it was typed: its old position, or its entry."""

    tree: Document
    places: dict[KeyPath, KeyPath] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def as_typed(self, path: KeyPath) -> KeyPath:
        place = self.places.get(path[:2])
        if place is None or place[0] != "equipment":
            return (*place, *path[2:]) if place else path
        entry, keys = self.tree["equipment"][place[1]], [str(key) for key in path[2:3]]
        answers = (answer for key in keys for answer in _ANSWER_FOR.get(key, (key,)) if answer in entry)
        return (*place, *list(answers)[:1])


def expanded(tree: Document, document: Document, whole: Parsed, newest: Callable[[str], str]) -> Expansion:
    """`document` and `whole` are `tree` as it was read. It is returned itself where nothing is to write."""
    expansion = Expansion(tree)
    setting = setting_of(document, whole, newest) if "equipment" in whole else None
    if setting is None or any(whole.get(key) is BAD for key in WRITTEN_LISTS):
        return expansion
    writers: dict[int, Writer] = {}
    for index, entry in enumerate(setting.entries.values()):
        try:
            _require_room(entry, whole)
            if _needs_rows(entry, setting, tree):
                writers[index] = Writer(entry, setting)
        except InvalidInput as invalid:
            found = (replace(each, path=("equipment", index, *each.path)) for each in invalid.problems)
            expansion.problems += found
    if writers:
        _put_in(expansion, writers)
        expansion.tree = with_filling_settled(expansion.tree)
    return expansion


def check_marks(whole: Parsed, reading: Reading) -> None:
    names = Names(whole, "equipment", reading)
    for key in (*WRITTEN_LISTS, "modes") if names.complete else ():
        for index, part in enumerate(usable(whole.get(key), [])):
            if part is not BAD and usable(part.get("equipment")) and part["equipment"] not in names.by_name:
                reading.refuse(
                    (key, index, "equipment"),
                    f"No equipment is named {quoted(part['equipment'])}. Delete what it wrote, "
                    "or remove this key to keep that as your own.",
                )


def _require_room(entry: Entry, whole: Parsed) -> None:
    room_m3 = usable(usable(whole["area"], {}).get("volume"), 0) * METRES_PER_FOOT**3
    for key in _SIZES:
        size = entry.parsed.get(key)
        if room_m3 and isinstance(size, Amount) and size.unit != "scf":
            one = size.value / (_DENSEST_KG_PER_M3 if size.unit == "kg" else 1)
            if one * entry.parsed.get("count", 1) >= room_m3:
                at_fault = key if one >= room_m3 else "count"
                what = quoted(entry.typed[key]) + " is" if at_fault == key else "So many are"
                raise InvalidInput.at(
                    (at_fault,), f"{what} larger than the room. Check this, and the room's size."
                )


def _needs_rows(entry: Entry, setting: Setting, tree: Document) -> bool:
    rows = parts_of(tree, "components", entry.name)
    check = _check_on(entry, setting, rows)
    return not rows or entry.typed.get("written_for", check) != check


def _check_on(entry: Entry, setting: Setting, rows: list[Part]) -> str:
    """Stored documents hold it, so what it covers never changes."""
    supply = setting.entries.get(entry.typed.get("supply", ""))
    answers = [
        {key: value for key, value in each.typed.items() if key != "written_for"}
        for each in (entry, supply)
        if each
    ]
    modes = list(setting.other_modes) if any(row.get("modes") for row in rows) else []
    return hashlib.sha256(canonical_json([answers, modes]).encode()).hexdigest()[:12]


def _put_in(expansion: Expansion, writers: dict[int, Writer]) -> None:
    tree = expansion.tree = expansion.tree | {"equipment": list(expansion.tree["equipment"])}
    written = {index: dict(written_by(writer)) for index, writer in writers.items()}
    for index, writer in writers.items():
        check = _check_on(writer.entry, writer.setting, written[index]["components"])
        tree["equipment"][index] = tree["equipment"][index] | {"written_for": check}
    for key in WRITTEN_LISTS:
        new = {writers[index].name: (index, parts[key]) for index, parts in written.items()}
        merged = list(_merged(key, listed_in(tree, key), new))
        tree[key] = [deepcopy(part) if place[0] == "equipment" else part for place, part in merged]
        expansion.places |= {(key, at): place for at, (place, _) in enumerate(merged) if place != (key, at)}
        if not merged and key != "components":
            del tree[key]


def _merged(
    key: str, old: list[Part], new: dict[str, tuple[int, list[Part]]]
) -> Iterator[tuple[KeyPath, Part]]:
    """An entry's new parts stand where its first old one stood."""
    waiting = dict(new)
    for position, part in enumerate(old):
        if (owner := owner_of(part)) not in new:
            yield (key, position), part
        elif owner in waiting:
            index, parts = waiting.pop(owner)
            yield from ((("equipment", index), each) for each in parts)
    for index, parts in waiting.values():
        yield from ((("equipment", index), each) for each in parts)


def with_filling_settled(tree: Document) -> Document:
    """The mode is there for as long as a row counts in it alone."""
    name, rows = filling_in(tree), listed_in(tree, "components")
    modes = listed_in(tree, "modes") or [{"name": DEFAULT_MODE}]
    owners = [owner_of(row) for row in rows if _modes_of(row) == [name]]
    mark = {"equipment": next(filter(None, owners))} if any(owners) else {}
    present = next((mode for mode in modes if str(mode.get("name")).strip() == name), None)
    if present is None:
        return _with_filling(tree, modes, {"name": name, **mark}) if mark else tree
    if not owner_of(present):
        return tree
    if owners or len(modes) == 1:
        kept = {key: value for key, value in present.items() if key != "equipment"} | mark
        return tree | {"modes": [kept if mode is present else mode for mode in modes]}
    modes = [mode for mode in modes if mode is not present]
    rows = [
        row | {"modes": [each for each in _modes_of(row) if each != name]} if name in _modes_of(row) else row
        for row in rows
    ]
    without = tree | {"modes": modes, "components": rows}
    return {
        key: value for key, value in without.items() if (key, value) != ("modes", [{"name": DEFAULT_MODE}])
    }


def _modes_of(row: object) -> list[str]:
    modes = row.get("modes") if isinstance(row, dict) else None
    return [str(name).strip() for name in (modes if isinstance(modes, list) else filter(None, [modes]))]


def _with_filling(tree: Document, modes: list[Part], filling: Part) -> Document:
    """It is like the first mode, down to the rows written by hand that count there."""
    first = str(modes[0].get("name")).strip()
    rows = [
        row | {"modes": [*_modes_of(row), filling["name"]]}
        if first in _modes_of(row) and not owner_of(row)
        else row
        for row in tree["components"]
    ]
    added = deepcopy(modes[0]) | filling | {"description": "A day on which something in the room is filled."}
    return tree | {"modes": [*modes, added], "components": rows}
