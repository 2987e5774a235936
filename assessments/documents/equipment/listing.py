"""A document's equipment, and the parts that it has written."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from assessments.documents.equipment.kinds import KINDS
from assessments.documents.equipment.writer import FILLING, Entry, Part, Setting, Writer
from assessments.documents.schema import DEFAULT_MODE, DOCUMENT, Document
from assessments.documents.values.shapes import BAD, Parsed, Reading, at_path, read_child
from odhweb.reading.numbers import decimals_of
from odhweb.reading.problems import InvalidInput, KeyPath

WRITTEN_LISTS = ("sources", "barriers", "components")


def listed_in(tree: Mapping[str, Any], key: str) -> list[Any]:
    """Of a tree that need not be valid."""
    parts = tree.get(key)
    return list(parts) if isinstance(parts, list | tuple) else []


def owner_of(part: object) -> str:
    """The name of the entry that wrote it, if one did."""
    return str(part.get("equipment") or "").strip() if isinstance(part, dict) else ""


def parts_of(tree: Mapping[str, Any], key: str, name: str) -> list[Part]:
    return [part for part in listed_in(tree, key) if name and owner_of(part) == name]


def filling_in(tree: Mapping[str, Any]) -> str:
    return next(
        (str(mode.get("name")).strip() for mode in listed_in(tree, "modes") if owner_of(mode)), FILLING
    )


def setting_of(document: Document, whole: Parsed, newest: Callable[[str], str] = str) -> Setting | None:
    """None while an entry or a mode cannot be read, or two entries share a name."""
    items, modes = whole.get("equipment", []), whole.get("modes", [{"name": DEFAULT_MODE}])
    if BAD in (items, modes) or any(each is BAD or BAD in each.values() for each in items):
        return None
    if any(mode is BAD or mode["name"] is BAD for mode in modes):
        return None
    entries = {
        typed["name"]: Entry(KINDS[parsed["kind"]], typed, parsed)
        for typed, parsed in zip(document.get("equipment", []), items, strict=True)
    }
    if len(entries) < len(items):
        return None
    filling = filling_in(document)
    others = [mode["name"] for mode in modes if mode["name"] != filling]
    return Setting(entries, others, filling, "detection" in whole, newest)


def written_by(writer: Writer) -> Iterator[tuple[str, list[Part]]]:
    yield "sources", writer.sources
    yield "barriers", writer.barriers
    yield "components", [each.row for each in writer.rows]


def identity_of(part: Mapping[str, Any]) -> tuple[object, object]:
    """What tells one entry's parts of a list apart."""
    return part.get("name"), part.get("failure_mode")


def writers_of(document: Mapping[str, Any], newest: Callable[[str], str] = str) -> dict[int, Writer]:
    """What today's catalogue makes of each entry of a checked document, by its position.

    One that it would refuse today is left out.
    """
    if "equipment" not in document:
        return {}
    read = partial(read_child, DOCUMENT.fields["equipment"], document["equipment"], ("equipment",))
    # Only quantities show the decimal mark: a name such as “Magnets 1,2” does not.
    read(first := Reading({}))
    typed, items = read(Reading({}, decimals_of(first.quantities.values())))
    whole = {key: document[key] for key in ("modes", "detection") if key in document} | {"equipment": items}
    setting = setting_of({**document, "equipment": typed}, whole, newest)
    if setting is None:
        return {}
    writers = {}
    for index, entry in enumerate(setting.entries.values()):
        with suppress(InvalidInput):
            writers[index] = Writer(entry, setting)
    return writers


def answer_behind(document: Document, path: KeyPath) -> KeyPath:
    """The place of the answer that was copied to this one, or else this one."""
    owner, text = owner_of(at_path(document, path[:2])), at_path(document, path)
    for index, entry in enumerate(listed_in(document, "equipment") if owner else ()):
        for key, answer in entry.items() if isinstance(entry, dict) and entry.get("name") == owner else ():
            if answer == text and key != "name":
                return "equipment", index, key
    return path
