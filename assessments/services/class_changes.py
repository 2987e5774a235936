"""Each mode's class before and after a change, and the rule that a person confirms a fall.

A service calls `report` before it stores, or inside its transaction. What follows is up to the route that
is `watching`: a form has a fall confirmed, a REST answer lists it, and a job does neither.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import astuple, dataclass, field
from typing import Any

from odhweb.canonical import canonical_json, sha256_of_text

Classes = Mapping[str, int | None]


@dataclass(frozen=True, slots=True)
class ClassChange:
    """A class is None where there is no such mode, or its class is not known."""

    area: str
    mode: str
    before: int | None
    after: int | None
    falls: bool

    @property
    def key(self) -> str:
        """A confirmation holds for this very fall."""
        return sha256_of_text(canonical_json(astuple(self)))[:16]

    @property
    def sentence(self) -> str:
        before, after = (
            "no class" if each is None else f"class {each}" for each in (self.before, self.after)
        )
        return f"{self.mode}: {after}, as before." if before == after else f"{self.mode}: {before} → {after}."


def classes_of(result: Mapping[str, Any]) -> dict[str, int]:
    """Of each mode, and of each space in it."""
    classes = {}
    for mode in result["modes"]:
        classes[mode["name"]] = mode["with_ventilation"]["class"]
        for space in mode.get("spaces", []):
            classes[f"{mode['name']} › {space['name']}"] = space["with_ventilation"]["class"]
    return classes


def compare(area: str, before: Classes, after: Classes) -> list[ClassChange]:
    """To lose a mode is a fall, unless a new one, which may be it by another name, is as high.

    >>> [each.falls for each in compare("A", {"Run": 1, "Fill": 2}, {"Run": 1, "Filling": 2})]
    [False, False, False]
    >>> [each.mode for each in compare("A", {"Run": 1, "Fill": 2}, {"Run": 1}) if each.falls]
    ['Fill']
    """
    highest_new = max((after[name] or 0 for name in after if name not in before), default=0)
    return [
        ClassChange(
            area,
            name,
            before.get(name),
            after.get(name),
            falls=(after.get(name, highest_new) or 0) < (before.get(name) or 0),
        )
        for name in {**before, **after}
    ]


class FallNotConfirmed(Exception):
    """No refusal: a view lets it pass, and the form's user is asked."""

    def __init__(self, changes: list[ClassChange]) -> None:
        super().__init__("This would lower a class.")
        self.changes = changes


@dataclass
class _Watch:
    confirmed: Collection[str] | None
    changes: list[ClassChange] = field(default_factory=list)


_watch: ContextVar[_Watch | None] = ContextVar("class changes", default=None)


@contextmanager
def watching(confirmed: Collection[str] | None = None) -> Iterator[list[ClassChange]]:
    """Gathers what is reported. Given the keys of the falls that were confirmed, it stops at any other."""
    watch = _Watch(confirmed)
    outer = _watch.set(watch)
    try:
        yield watch.changes
    finally:
        _watch.reset(outer)


def report(changes: Iterable[ClassChange]) -> None:
    if (watch := _watch.get()) is None:
        return
    # A short transaction that starts again reports the same again.
    watch.changes[:] = dict.fromkeys([*watch.changes, *changes])
    falls = {each.key for each in watch.changes if each.falls}
    if watch.confirmed is not None and not falls.issubset(watch.confirmed):
        raise FallNotConfirmed(watch.changes)


@contextmanager
def together() -> Iterator[None]:
    """Several changes in one transaction are confirmed as one, at the end."""
    with watching() as changes:
        yield
    report(changes)
