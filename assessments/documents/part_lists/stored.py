"""A list as a document keeps it, and what a later issue of it changes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass

from assessments.documents.part_lists.reading import Part
from assessments.documents.schema import Document
from assessments.documents.schema.part_lists import LIKE_PARTS

_COMPARED = [name for name in LIKE_PARTS.keys if name != "tags"]


@dataclass(frozen=True, slots=True)
class ChangedTags:
    """Tags that changed alike, such as `size DN10 → DN15`."""

    tags: list[str]
    change: str


@dataclass(frozen=True, slots=True)
class TagChanges:
    added: list[str]
    gone: list[str]
    changed: list[ChangedTags]

    @property
    def changed_count(self) -> int:
        return sum(len(each.tags) for each in self.changed)


def list_named(document: Document, name: str) -> Document:
    return next((each for each in document.get("part_lists", []) if each["name"] == name), {})


def by_tag(part_list: Document) -> dict[str, Document]:
    return {
        tag: {key: group[key] for key in _COMPARED if key in group}
        for group in part_list.get("parts", [])
        for tag in group["tags"]
    }


def grouped(parts: Mapping[str, Document]) -> list[Document]:
    groups = defaultdict(list)
    for tag, described in parts.items():
        groups[tuple(described.items())].append(tag)
    return [{"tags": tags} | dict(described) for described, tags in groups.items()]


def earlier_issue(document: Document, tags: Iterable[str]) -> str | None:
    """The name of the document's list that shares the most tags, if any does."""
    new = set(tags)
    shared = {each["name"]: len(new & by_tag(each).keys()) for each in document.get("part_lists", [])}
    return max(shared, key=shared.__getitem__) if any(shared.values()) else None


def tag_changes(old_list: Document, new_list: Document) -> TagChanges:
    old, new = by_tag(old_list), by_tag(new_list)
    changed = defaultdict(list)
    for tag in filter(old.__contains__, new):
        steps = [
            f"{LIKE_PARTS.keys[key].words} {old[tag].get(key, 'none')} → {new[tag].get(key, 'none')}"
            for key in _COMPARED
            if old[tag].get(key) != new[tag].get(key)
        ]
        if steps:
            changed["; ".join(steps)].append(tag)
    return TagChanges(
        added=[tag for tag in new if tag not in old],
        gone=[tag for tag in old if tag not in new],
        changed=[ChangedTags(tags, change) for change, tags in changed.items()],
    )


def space_named_in(text: str, document: Document) -> str:
    """Empty if none is. Of two, the longer name is the more exact."""
    names = sorted((space["name"] for space in document.get("spaces", [])), key=len, reverse=True)
    return next((name for name in names if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text, re.I)), "")


def as_stored(part: Part, document: Document) -> Document:
    space = space_named_in(part.location, document)
    values = asdict(part) | {"space": space, "count": part.count if part.count > 1 else None}
    return {key: values[key] for key in _COMPARED if values.get(key)}


def recalled(document: Document, name: str, parts: Iterable[Part], memory: Document) -> Document:
    """The area's memory, with what the draft says now: the editor may since have changed it.

    A reason for leaving a tag out holds only while the list describes that part as it did.
    """
    before = by_tag(list_named(document, name))
    of_groups = {each.get("left_out") for key in ("types", "lines") for each in memory.get(key, {}).values()}
    reasons = {
        part.tag: reason
        for part in parts
        if (reason := before.get(part.tag, {}).get("left_out")) not in {None, *of_groups}
        and before[part.tag] == as_stored(part, document) | {"left_out": reason}
    }
    rows = (row for row in document["components"] if row.get("part_list") == name and "source" in row)
    sources = {tag: row["source"] for row in rows for tag in row.get("tags", [])}
    return memory | {"left_out": reasons, "source_of_tag": sources}
