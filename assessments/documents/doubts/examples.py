"""Where a document still holds the text or the figures of a starter."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from assessments.documents.schema import Document
from odhweb.reading.display import SYSTEMS, System
from odhweb.reading.metric import in_units
from odhweb.reading.problems import KeyPath
from odhweb.reading.trees import read_tree
from odhweb.reading.wording import quoted

EXAMPLE_MARK = "Example figures"
_IN_A_NAME = "(example)"
# One figure can be right by chance, as a dewar of 160 L often is. All those of a part cannot.
_PARTS: dict[str, dict[str, tuple[str, ...]]] = {
    "the ventilation": {"natural_ventilation": (), "fans": ("direction", "flow", "count", "delay", "ramp")},
    "the figures of the sources and rows": {
        "sources": ("inventory", "pressure", "max_flow"),
        "components": ("demands", "leak"),
    },
}


def _figures(document: Document, keys: dict[str, tuple[str, ...]]) -> list[Any]:
    return [
        [[entry.get(name) for name in names] for entry in document.get(key, [])]
        if names
        else document.get(key)
        for key, names in keys.items()
    ]


@cache
def _starters() -> list[Any]:
    folder = files("assessments").joinpath("starters")
    trees = [read_tree(file.read_bytes()).root for file in folder.iterdir() if file.name.endswith(".yaml")]
    return [starter_in(tree, system) for tree in trees for system in SYSTEMS]


def starter_in(tree: Any, system: System) -> Any:
    """In SI, each of its figures in a US unit is a round metric one."""
    if isinstance(tree, dict):
        return {key: starter_in(value, system) for key, value in tree.items()}
    if isinstance(tree, list):
        return [starter_in(entry, system) for entry in tree]
    return in_units(tree, system, is_example=True) if isinstance(tree, str) else tree


def examples_in(document: Document) -> Iterator[tuple[KeyPath, str]]:
    """Each place of a checked document, with its name."""
    for name, keys in _PARTS.items():
        *_, last = keys
        alike = (each for each in _starters() if len(each.get(last, [])) == len(document.get(last, [])) > 0)
        if any(_figures(starter, keys) == _figures(document, keys) for starter in alike):
            yield (last, 0), name
    for key in ("fans", "sources"):
        for index, entry in enumerate(document.get(key, [])):
            if _IN_A_NAME in entry["name"]:
                yield (key, index, "name"), quoted(entry["name"])
    for key, text in document.get("discussion", {}).items():
        if EXAMPLE_MARK in text:
            yield ("discussion", key), "the discussion"
    for index, row in enumerate(document["components"]):
        if EXAMPLE_MARK in row.get("basis", ""):
            yield ("components", index, "basis"), f"the basis of {quoted(row['name'])}"
