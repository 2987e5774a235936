"""From a path in a document to the keys that are declared along it."""

from collections.abc import Iterator

from assessments.documents.equipment.questions import OrUnknown
from assessments.documents.schema.document import DOCUMENT
from assessments.documents.values.shapes import ByName, Group, Key, ListOf, Node, TextOrGroup, capitalised
from odhweb.reading.problems import KeyPath


def _steps(path: KeyPath) -> Iterator[tuple[Key | None, Node | None]]:
    """A position, a name that the document chose and an unknown key have no `Key`."""
    node: Node | None = DOCUMENT
    for step in path:
        group = node.group if isinstance(node, TextOrGroup) else node
        key = group.keys.get(str(step)) if isinstance(group, Group) else None
        node = key.node if key else node.entry if isinstance(node, ListOf | ByName) else None
        yield key, node


def node_at(path: KeyPath) -> Node | None:
    node = [DOCUMENT, *(node for _, node in _steps(path))][-1]
    return node.node if isinstance(node, OrUnknown) else node


def label_at(within: KeyPath, path: KeyPath) -> str:
    """
    >>> label_at(("modes", 0), ("external", 0, "phi"))
    'External › 1 › φ'
    """
    keys = [key for key, _ in _steps((*within, *path))][len(within) :]
    words = (
        key.words if key else str(step + 1) if isinstance(step, int) else step
        for key, step in zip(keys, path, strict=True)
    )
    return capitalised(" › ".join(words))
