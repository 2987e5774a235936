"""Changing a document's equipment. Each gives a new tree, whose rows are written when it is next read."""

from collections.abc import Collection, Mapping
from copy import deepcopy
from typing import Any

from assessments.documents.editing.entries import add_entry, remove_entry, rename_entry
from assessments.documents.equipment.expanding import with_filling_settled
from assessments.documents.equipment.listing import (
    WRITTEN_LISTS,
    listed_in,
    parts_of,
    writers_of,
    written_by,
)
from assessments.documents.equipment.writer import Part, Writer
from assessments.documents.schema import Document
from odhweb.reading.problems import Refused
from odhweb.reading.wording import listed, quoted

_REWRITE = {"written_for": "other answers"}


def with_entry(document: Document, index: int | None, answers: Mapping[str, Any]) -> Document:
    """With no index, it is a new one."""
    tree = deepcopy(document)
    if index is None:
        add_entry(tree, "equipment", dict(answers))
        return tree
    entries = tree["equipment"]
    entry, check = entries[index], entries[index].get("written_for", _REWRITE["written_for"])
    rename_entry(tree, "equipment", entry, str(answers["name"]))
    entries[index] = {**answers, "written_for": check}
    return tree


def with_rows_renewed(document: Document, names: Collection[str]) -> Document:
    entries = [entry | _REWRITE if entry.get("name") in names else entry for entry in document["equipment"]]
    return document | {"equipment": entries}


def without_entry(document: Document, index: int) -> Document:
    """Its sources and rows go with it."""
    tree = deepcopy(document)
    name = _take_out(tree, index)
    for key in WRITTEN_LISTS:
        for part in parts_of(tree, key, name):
            remove_entry(tree, key, part)
    return with_filling_settled(tree)


def taken_over(document: Document, index: int) -> Document:
    """Its sources and rows become the engineer's own, and its conditions the document's."""
    tree, writer = deepcopy(document), writers_of(document).get(index)
    name = _take_out(tree, index)
    for key in WRITTEN_LISTS:
        for part in parts_of(tree, key, name):
            del part["equipment"]
    if writer and writer.conditions:
        tree["conditions"] = list(dict.fromkeys([*listed_in(tree, "conditions"), *writer.conditions]))
    return with_filling_settled(tree)


def _take_out(tree: Document, index: int) -> str:
    name = str(tree["equipment"].pop(index).get("name", "")).strip()
    if fed := [
        quoted(entry.get("name")) for entry in tree["equipment"] if name and entry.get("supply") == name
    ]:
        raise Refused(f"{quoted(name)} feeds {listed(fed, 'and')}. Change that first.")
    if not tree["equipment"]:
        del tree["equipment"]
    return name


def has_other_rows(document: Mapping[str, Any], writer: Writer) -> bool:
    """Whether the catalogue would now write other figures: it or a rate is newer, or a row was changed."""

    def figures(parts: list[Part]) -> list[Part]:
        return [part | {"basis": "", "count": part.get("count", 1)} for part in parts]

    return any(
        figures(parts) != figures(parts_of(document, key, writer.name)) for key, parts in written_by(writer)
    )
