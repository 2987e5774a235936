"""The external contributions that name another area. A site fills in their φ before it reads a document."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from odhweb.reading.problems import KeyPath

FIGURES = ("phi", "phi_without_ventilation")
Contribution = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Unavailable:
    """Stands in the place of an area's code, so that the reader reports it among the document's faults."""

    reason: str


def is_neighbour(entry: object) -> bool:
    code = entry.get("area") if isinstance(entry, dict) else None
    return code is not None and str(code).strip() != ""


def _listed(holder: object, key: str) -> list[Any]:
    entries = holder.get(key) if isinstance(holder, dict) else None
    return entries if isinstance(entries, list) else []


def neighbours_in(tree: object) -> Iterator[tuple[KeyPath, Contribution]]:
    """The tree need not be valid."""
    for index, mode in enumerate(_listed(tree, "modes")):
        for position, entry in enumerate(_listed(mode, "external")):
            if is_neighbour(entry):
                yield ("modes", index, "external", position), entry


def with_contributions(tree: Any, of_mode: Callable[[list[Contribution]], list[Contribution]]) -> Any:
    """The tree, with `of_mode` in place of each mode's neighbours. The rest is shared, not copied."""
    if not any(neighbours_in(tree)):
        return tree
    modes = []
    for mode in tree["modes"]:
        entries = _listed(mode, "external")
        replaced = iter(of_mode(list(filter(is_neighbour, entries))))
        external = [next(replaced) if is_neighbour(entry) else entry for entry in entries]
        modes.append(mode | {"external": external} if entries else mode)
    return tree | {"modes": modes}


def bare(entry: Contribution) -> Contribution:
    return {key: value for key, value in entry.items() if key not in FIGURES}


def without_figures(tree: Any) -> Any:
    """As the engineer wrote it."""
    return with_contributions(tree, lambda entries: list(map(bare, entries)))
